import { ConformingMatrices } from '../../../../elements/conforming-matrices.ts';
import { type Family, largestOver } from '../../../../elements/family.ts';
import type { NodalElement } from '../../../../elements/lagrange.ts';
import { dofMap, type DofMap } from '../../../../elements/terminals.ts';
import type { Factor } from '../../../../linalg/direct/factor.ts';
import { factorise } from '../../../../linalg/direct/factorise.ts';
import { assembleNetwork } from '../../../network/assembly.ts';
import type { Layout, MixedFields } from '../types.ts';
import { Misfit } from './misfit.ts';
import { SkeletonTrace } from './smoothing.ts';

/**
 * Makes a continuous potential s of a broken pressure. On the skeleton it is a smoothed trace, and
 * inside each macro cell (K grad s, grad w) = -(σ, grad w). Those problems are factored once, and
 * serve every skeleton. Batistela, A posteriori error estimation for the multiscale hybrid-mixed
 * finite element method, 5.2.
 */
export class PotentialReconstruction {
  readonly space: DofMap;
  readonly family: Family<NodalElement>;
  private readonly layout: Layout;
  private readonly trace: SkeletonTrace;
  /** The unknown at each node of each cell; -1 on the skeleton. */
  private readonly unknowns: Int32Array;
  /** The macro cells share no unknown, so this holds the factor of each. */
  private readonly factor?: Factor;

  constructor(layout: Layout, family: Family<NodalElement>) {
    const { mesh, permeability } = layout.problem;
    this.layout = layout;
    this.family = family;
    this.space = dofMap(mesh, family);
    this.trace = new SkeletonTrace(layout, family, this.space);
    let size = 0;
    const numbers = new Int32Array(this.space.size).fill(-1);
    for (const dof of this.space.dofs) {
      if (!this.trace.onSkeleton[dof] && numbers[dof] < 0) numbers[dof] = size++;
    }
    this.unknowns = this.space.dofs.map((dof) => numbers[dof]);
    if (size === 0) return;
    const matrices = new ConformingMatrices(mesh, permeability, family);
    const { matrix } = assembleNetwork({
      size,
      cellStart: this.space.cellStart,
      terminals: this.unknowns,
      fixed: new Float64Array(1),
      cellMatrix: (cell, out) => void matrices.stiffness(cell, out),
    });
    this.factor = factorise(matrix);
  }

  /** s at each degree of freedom of `space`. */
  reconstruct(fields: MixedFields): Float64Array {
    const { space, unknowns, factor, family } = this;
    const { problem } = this.layout;
    const { cellStart, dofs } = space;
    const { shapes } = problem.mesh.cells;
    const broken = nodalPressures(fields, shapes, cellStart);
    const potential = new Float64Array(space.size);
    dofs.forEach((dof, at) => (potential[dof] = broken[at]));
    this.trace.smooth(broken, potential);
    if (!factor) return potential;

    // The broken pressure is the first guess, so that only a small correction is solved for.
    const correction = new Float64Array(factor.size);
    const misfit = new Misfit(problem, fields, family, space, potential);
    const moments = new Float64Array(largestOver(shapes, (shape) => family(shape).basis.count));
    for (let cell = 0; cell < shapes.length; cell++) {
      misfit.moments(cell, moments);
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        if (unknowns[at] >= 0) correction[unknowns[at]] -= moments[at - cellStart[cell]];
      }
    }
    factor.apply(correction, correction);
    const guess = potential.slice();
    dofs.forEach((dof, at) => {
      if (unknowns[at] >= 0) potential[dof] = guess[dof] + correction[unknowns[at]];
    });
    return potential;
  }
}

/** The pressure at each node of each cell. It has the potential's nodes, or is constant. */
function nodalPressures(
  { family, pressure, pressures, pressureWidth }: MixedFields,
  shapes: Uint8Array,
  cellStart: Int32Array,
): Float64Array {
  const values = new Float64Array(cellStart[shapes.length]);
  const varies = family(shapes[0]).pressure.degree > 0;
  for (let cell = 0; cell < shapes.length; cell++) {
    for (let at = cellStart[cell], i = pressureWidth * cell; at < cellStart[cell + 1]; at++, i++) {
      values[at] = pressure[cell] + (varies ? pressures[i] : 0);
    }
  }
  return values;
}
