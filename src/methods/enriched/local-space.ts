import { lagrange } from '../../elements/lagrange.ts';
import { dofMap } from '../../elements/terminals.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { refineUniformly } from '../../mesh/refine/uniform.ts';
import { TRIANGLE } from '../../mesh/shapes.ts';
import type { MeshSource } from '../../mesh/types.ts';

/** The functions that do not vanish at one point of the reference triangle. */
export interface LocalPoint {
  readonly xi: number;
  readonly eta: number;
  readonly functions: Int32Array;
  readonly values: Float64Array;
  /** Along ξ and η, two numbers a function. */
  readonly slopes: Float64Array;
}

/** Continuous P_l on a uniform refinement of the reference triangle: R_h of equation 66. */
export interface LocalSpace {
  readonly size: number;
  readonly degree: number;
  /** The weights sum to one. */
  readonly rule: readonly (LocalPoint & { readonly weight: number })[];
  at(xi: number, eta: number): LocalPoint;
}

export function localSpace(degree: number, rounds: number): LocalSpace {
  let source: MeshSource = {
    coordinates: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
    cells: uniformElements(TRIANGLE, Int32Array.of(0, 1, 2)),
  };
  for (let round = 0; round < rounds; round++) source = refineUniformly(source);
  const mesh = buildMesh(source);
  const { size, cellStart, dofs } = dofMap(mesh, lagrange(degree));
  const { basis } = lagrange(degree)(TRIANGLE);
  const map = new CellMap(mesh);
  const j = map.jacobian;
  const position = new Float64Array(3);

  function pointOf(cell: number, s: number, t: number): LocalPoint {
    map.moveTo(cell);
    map.position(s, t, 0, position);
    const det = map.differentiate(s, t, 0);
    const values = new Float64Array(basis.count);
    const own = new Float64Array(3 * basis.count);
    basis.evaluate([s, t, 0], values);
    basis.differentiate([s, t, 0], own);
    const slopes = new Float64Array(2 * basis.count);
    for (let i = 0; i < basis.count; i++) {
      slopes[2 * i] = (own[3 * i] * j[4] - own[3 * i + 1] * j[1]) / det;
      slopes[2 * i + 1] = (own[3 * i + 1] * j[0] - own[3 * i] * j[3]) / det;
    }
    const functions = dofs.subarray(cellStart[cell], cellStart[cell + 1]);
    return { xi: position[0], eta: position[1], functions, values, slopes };
  }

  /** In the sub-triangle that the point lies deepest in. */
  function at(xi: number, eta: number): LocalPoint {
    let best = { cell: 0, s: 0, t: 0, depth: -Infinity };
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      map.moveTo(cell);
      map.position(0, 0, 0, position);
      const det = map.differentiate(0, 0, 0);
      const s = ((xi - position[0]) * j[4] - (eta - position[1]) * j[3]) / det;
      const t = ((eta - position[1]) * j[0] - (xi - position[0]) * j[1]) / det;
      const depth = Math.min(s, t, 1 - s - t);
      if (depth > best.depth) best = { cell, s, t, depth };
    }
    return pointOf(best.cell, best.s, best.t);
  }

  const gauss = quadratureRule(TRIANGLE, degree + 2);
  const rule = Array.from(mesh.cellVolumes).flatMap((volume, cell) =>
    Array.from({ length: gauss.length / 4 }, (_, q) => ({
      ...pointOf(cell, gauss[4 * q], gauss[4 * q + 1]),
      weight: 4 * volume * gauss[4 * q + 3],
    })),
  );
  return { size, degree, rule, at };
}
