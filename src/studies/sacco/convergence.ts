import { fittedSlope } from '../../core/slope.ts';
import { FACE_CENTRES } from '../../elements/face-rule.ts';
import { REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import { localFace } from '../../mesh/faces.ts';
import { type Column, exactColumn } from '../../methods/transport/column.ts';
import { transportErrors, type TransportErrors } from '../../methods/transport/errors.ts';
import { COMPONENTS } from '../../problem/physics.ts';
import type { PhysicsSceneResult } from '../../scene/physics/run.ts';
import { solvePhysicsScene } from '../../scene/physics/solve.ts';
import { atMost, near, plotted, shown, within } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { ACTIVE, columnScene, INACTIVE } from './cases.ts';

/** Each norm, with its published order. The paper plots the last one and states no order for it. */
const NORMS: readonly (readonly [keyof TransportErrors, string, number?])[] = [
  ['value', '‖u - u_h‖', 1],
  ['reconstruction', '‖u - u*‖', 2],
  ['projection', '‖P₀u - u_h‖', 2],
  ['valueAtCentres', 'max |u - u_h| at centroids', 2],
  ['flux', '‖J - J_h‖', 1],
  ['graph', '‖J - J_h‖ in H(div)', 1],
  ['fluxAtCentres', 'max |J - J_h| at centroids'],
];

/** The first five norms, by n. */
const ERRORS: Readonly<Record<string, Readonly<Record<number, readonly number[]>>>> = {
  Inactive: {
    4: [5.148e-2, 3.44e-3, 3.338e-3, 5.589e-3, 3.969e-2],
    8: [2.575e-2, 8.5e-4, 8.33e-4, 1.443e-3, 1.982e-2],
  },
  Active: {
    4: [3.254e-2, 3.28e-3, 3.227e-3, 5.538e-3, 3.749e-2],
    8: [1.623e-2, 8.1e-4, 8.046e-4, 1.43e-3, 1.868e-2],
  },
};

export function* exactRows(): Iterable<StudyRow> {
  const [inactive, active] = [INACTIVE, ACTIVE].map(exactColumn);
  const table: [string, number, number][] = [
    ['Inactive, exact: C₁', inactive.constants[0], 0.11966777],
    ['Inactive, exact: C₂', inactive.constants[1], -1.11966777],
    ['Inactive, exact: u(0.5)', inactive.value(0.5), 0.44671326],
    ['Active, exact: C₁', active.constants[0], 0.10032312],
    ['Active, exact: C₂', active.constants[1], -1.10032312],
    ['Active, exact: C₃', active.constants[2], 0.03569865],
    ['Active, exact: C₄', active.constants[3], -0.33401332],
    ['Active, exact: u below Γ', active.value(0.5, false), 0.41747322],
    ['Active, exact: u above Γ', active.value(0.5, true), 0.83494645],
    ['Active, exact: J below Γ', active.flux(0.5, false), -0.44632434],
    ['Active, exact: J above Γ', active.flux(0.5, true), 0.55367566],
  ];
  for (const row of table) yield near(...row, 1e-7, 'recomputed');
}

export async function* convergenceRows(
  name: string,
  column: Column,
  { full, signal }: StudyContext,
): AsyncIterable<StudyRow> {
  const exact = exactColumn(column);
  const counts = full ? [4, 8, 16, 32] : [4, 8];
  const runs: TransportErrors[] = [];
  for (const n of counts) {
    const options = { stabilisation: 'none', linearSolver: n > 16 ? 'gmres' : 'direct' };
    const result = await solvePhysicsScene(columnScene(column, n, { options }), {}, { signal });
    const errors = transportErrors(result.problem, result.solution, {
      value: (point) => exact.value(point[2]),
      flux: (point) => [0, 0, exact.flux(point[2])],
    });
    runs.push(errors);
    for (const [k, [key, label]] of NORMS.entries()) {
      const quantity = `${name}, n = ${n}: ${label}`;
      const expected = ERRORS[name][n]?.at(k);
      const row = expected
        ? within(quantity, errors[key], expected, 0.02, 'recomputed')
        : shown(quantity, errors[key]);
      yield k < 5 ? plotted(row, name, label, Math.sqrt(3) / n) : row;
    }
    if (n === 8) yield* interfaceRows(name, column, result);
  }
  const sizes = counts.map((n) => 1 / n);
  for (const [key, label, order] of NORMS) {
    const quantity = `${name}: order of ${label}`;
    const slope = fittedSlope(
      sizes,
      runs.map((run) => run[key]),
    );
    yield order ? near(quantity, slope, order, 0.15, 'published') : shown(quantity, slope);
  }
}

/** Both conditions, read from the fields on the two sides of each face of Γ. */
function* interfaceRows(
  name: string,
  { partition, source }: Column,
  { problem: { mesh }, solution: { fields } }: PhysicsSceneResult,
): Iterable<StudyRow> {
  const isAbove = (cell: number): number => Number(mesh.cellCentroids[3 * cell + 2] > 0.5);
  const gaps: number[][] = [];
  for (let face = 0; face < mesh.faceCount; face++) {
    const cells = [...mesh.faceCells.subarray(mesh.faceStart[face], mesh.faceStart[face + 1])];
    if (new Set(cells.map(isAbove)).size < 2) continue;
    const [below, above] = cells
      .sort((a, b) => isAbove(a) - isAbove(b))
      .map((cell) => {
        const centre = FACE_CENTRES[mesh.cells.shapes[cell]][localFace(mesh, cell, face)];
        const [u, j] = [new Float64Array(1), new Float64Array(3)];
        fields.concentration.sample(cell, centre, u);
        fields.soluteFlux.sample(cell, centre, j);
        return { u: u[0], j: j[2] };
      });
    gaps.push([above.u - partition * below.u, above.j - below.j - source]);
  }
  for (const [k, law] of ['u₂ - κ u₁', 'J₂ - J₁ - σ'].entries()) {
    const worst = Math.max(...gaps.map((gap) => Math.abs(gap[k])));
    yield near(
      `${name}: largest ${law} on the ${gaps.length} faces of Γ`,
      worst,
      0,
      1e-10,
      'exact',
    );
  }
}

export async function formsRow({ signal }: StudyContext): Promise<StudyRow> {
  const samples: number[][] = [];
  for (const method of ['dual-hybrid', 'three-field']) {
    const scene = columnScene(ACTIVE, 2, { method, options: { stabilisation: 'none' } });
    const { problem, solution } = await solvePhysicsScene(scene, {}, { signal });
    samples.push(
      solution.report.fields.flatMap(({ id, type }) =>
        [...problem.mesh.cells.shapes].flatMap((shape, cell) =>
          [REFERENCE_CENTROIDS[shape], ...FACE_CENTRES[shape]].flatMap((local) => {
            const out = new Float64Array(COMPONENTS[type]);
            solution.fields[id].sample(cell, local, out);
            return [...out];
          }),
        ),
      ),
    );
  }
  const gap = Math.max(...samples[0].map((value, k) => Math.abs(value - samples[1][k])));
  return atMost('Three-field against condensed, n = 2: largest difference', gap, 1e-10, 'exact');
}
