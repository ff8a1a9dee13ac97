import { divergenceTable } from '../../elements/hdiv-basis.ts';
import { byShape } from '../../elements/family.ts';
import { productRule } from '../../elements/tables.ts';
import { dofMap } from '../../elements/terminals.ts';
import type { OptionValues } from '../../core/options.ts';
import { dot, maxAbs } from '../../linalg/vector.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import { darcySetup } from '../../methods/mhm/darcy/setup.ts';
import { solveDarcy } from '../../methods/mhm/darcy/solve.ts';
import { mixedFields } from '../../methods/mhm/hdiv/fields.ts';
import { hdivSpaces } from '../../methods/mhm/hdiv/spaces.ts';
import { massDefects, totalFlows } from '../../problem/balance.ts';
import type { Problem } from '../../problem/types.ts';

/** The worst of each, as a share of the total inflow. */
export interface Conservation {
  /** A micro cell's mass defect. */
  readonly balance: number;
  /** The jump of a moment of the normal flux, across any face. */
  readonly jump: number;
  /** The divergence at a Gauss point, times the volume of its cell. */
  readonly divergence: number;
}

/** Measured on the velocity's own polynomials, before the sweep that removes rounding from fluxes. */
export async function conservation(problem: Problem, options: OptionValues): Promise<Conservation> {
  const { mesh } = problem;
  const { element } = hdivSpaces(mesh, options);
  const { skeleton } = darcySetup(problem, element, options);
  const fields = mixedFields(
    await solveDarcy(problem, { skeleton, element }, { workers: 0 }),
    element,
  );
  const { family, velocities, velocityWidth } = fields;
  const { size, cellStart, dofs } = dofMap(mesh, family);
  const [jumps, sharers] = [new Float64Array(size), new Int32Array(size)];
  const tables = byShape((shape) =>
    divergenceTable(family(shape).velocity, productRule(shape, element.degree))
      .to2DArray()
      .map((row) => Float64Array.from(row)),
  );
  let divergence = 0;
  mesh.cells.shapes.forEach((shape, cell) => {
    const own = velocities.subarray(velocityWidth * cell);
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
      jumps[dofs[at]] += own[at - cellStart[cell]];
      sharers[dofs[at]]++;
    }
    for (const row of tables(shape)) {
      divergence = Math.max(divergence, Math.abs(SHAPES[shape].volume * dot(row, own)));
    }
  });
  const { inflow } = totalFlows(problem, fields);
  return {
    balance: maxAbs(massDefects(problem, fields)) / inflow,
    jump: maxAbs(jumps.filter((_, dof) => sharers[dof] > 1)) / inflow,
    divergence: divergence / inflow,
  };
}
