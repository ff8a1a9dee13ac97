import { fittedSlope } from '../../core/slope.ts';
import { lagrange } from '../../elements/lagrange.ts';
import { systemOfNetwork } from '../../linalg/linear-system.ts';
import { rightHandSide } from '../../linalg/network-system.ts';
import { solveLinear } from '../../linalg/solve-linear.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { assembleCells } from '../../methods/cellwise/system.ts';
import { GalerkinCell } from '../../methods/conforming/equations.ts';
import { assembleHybrid, type FaceNumbering, numberFaces } from '../../methods/hybrid/system.ts';
import type { Problem } from '../../problem/types.ts';
import { near, plotted } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import type { Cells, Rival } from './models.ts';

export type Factorisation = 'ic' | 'mic';

/** Iterations of conjugate gradients. Undefined where the preconditioner does not exist. */
export type Counter = (
  preconditioner: Factorisation,
  ordering?: 'natural' | 'rcm',
) => Promise<number | undefined>;

/**
 * As the thesis counts: unknowns in lexicographic order, a start from zero, and a stop at an
 * estimated energy error of 1e-6. The problem is not put in standard form, which would move the start.
 */
export function iterationCounter(rival: Rival, problem: Problem, { pacer }: StudyContext): Counter {
  const system =
    rival === 'mixed'
      ? assembleHybrid(problem, lexicographicFaces(problem))
      : assembleCells(problem, new GalerkinCell(problem, lagrange(1)));
  const described = systemOfNetwork(system.matrix, { elements: () => system.elements });
  return async (preconditioner, ordering = 'natural') => {
    const options = { preconditioner, ordering, stop: 'energy-error' };
    const result = await solveLinear(described, rightHandSide(system), {
      options,
      tolerance: 1e-6,
      pacer,
    });
    if (result.failedPivot !== undefined) return undefined;
    if (result.status !== 'converged') throw new Error(`The count ended as "${result.status}".`);
    return result.iterations;
  };
}

/** By their centres, with x running fastest. */
function lexicographicFaces(problem: Problem): FaceNumbering {
  const { mesh } = problem;
  const { size, faceUnknowns } = numberFaces(problem);
  const centres = new Float64Array(3 * mesh.faceCount);
  faceUnknowns.forEach((_, face) => faceCentre(mesh, face, centres.subarray(3 * face)));
  const gap = (a: number, b: number, axis: number): number =>
    Math.round(1e9 * (centres[3 * a + axis] - centres[3 * b + axis]));
  const sorted = faceUnknowns.slice();
  [...faceUnknowns.keys()]
    .filter((face) => faceUnknowns[face] >= 0)
    .sort((a, b) => gap(a, b, 2) || gap(a, b, 1) || gap(a, b, 0))
    .forEach((face, unknown) => (sorted[face] = unknown));
  return { size, faceUnknowns: sorted };
}

/** Within a share of the published count, or within two. A breakdown counts as no iterations. */
export function countRow(
  quantity: string,
  count: number | undefined,
  published: number,
  share: number,
): StudyRow {
  return near(quantity, count ?? 0, published, Math.max(2, share * published), 'published');
}

/**
 * The counts of IC and of MIC for one line of a table. On mixed triangles in lexicographic order,
 * some edges come last in both their triangles, which gives MIC a zero pivot. The thesis's order is
 * not known; reverse Cuthill-McKee has no such edges.
 */
export async function columnCounts(
  [rival, cells]: readonly [Rival, Cells],
  m: number,
  problem: Problem,
  [ic, mic]: readonly number[],
  share: number,
  context: StudyContext,
): Promise<StudyRow[]> {
  const count = iterationCounter(rival, problem, context);
  const name = `${rival} ${cells}`;
  const ordering = name === 'mixed triangles' ? 'rcm' : 'natural';
  const label = `${name}, M = ${m}: iterations with`;
  return [
    plotted(countRow(`${label} IC`, await count('ic'), ic, share), 'ic', name, m),
    plotted(countRow(`${label} MIC`, await count('mic', ordering), mic, share), 'mic', name, m),
  ];
}

/** From the three finest meshes among rows of `columnCounts`: IC grows like M, and MIC like √M. */
export function growthRows(name: string, counts: readonly StudyRow[]): StudyRow[] {
  return Object.entries({ ic: 1, mic: 0.5 }).map(([plot, power]) => {
    const rows = counts.filter(({ point }) => point?.plot === plot).slice(-3);
    const slope = fittedSlope(
      rows.map(({ point }) => point?.x ?? NaN),
      rows.map(({ computed }) => computed),
    );
    return near(
      `${name}: power of M in the iterations with ${plot.toUpperCase()}`,
      slope,
      power,
      0.15,
      'published',
    );
  });
}
