import { maxAbs } from '../../linalg/vector.ts';
import { locatorOf } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Problem, Solution } from '../../problem/types.ts';
import { planeProblem } from '../plane-problem.ts';
import { atLeast, atMost, near, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { energy, normalJump, probeOf } from './measures.ts';
import { shakenTriangles, solveBy, triangles } from './problems.ts';

/** Section 5.2. The wells are squares of side 1/n, and K falls to 0.001 above `level`. */
export async function* fiveSpotRows(context: StudyContext): AsyncIterable<StudyRow> {
  const n = context.full ? 32 : 8;
  const fiveSpot = (mesh: Mesh, level: number): Problem =>
    planeProblem(mesh, {
      permeability: (_, y) => (y < level ? 1 : 1e-3),
      source: (x, y) =>
        n * n * (Number(Math.max(x, y) < 1 / n) - Number(Math.min(x, y) > 1 - 1 / n)),
      pressure: () => undefined,
    });
  const structured = triangles(n);
  const shaken = shakenTriangles(n, (i, j) => Math.max(i, j) <= 2 || Math.min(i, j) >= n - 2);
  const cases = [
    { name: 'five-spot', mesh: structured, level: 1, degrees: [0, 2] },
    { name: 'five-spot, unstructured', mesh: shaken, level: 1, degrees: [0, 2] },
    { name: 'five-spot, two layers', mesh: structured, level: 0.5, degrees: [1, 3] },
  ];
  for (const { name, mesh, level, degrees } of cases) {
    const fine = fiveSpot(triangles(4 * n), level);
    const reference = await solveBy(
      fine,
      'conforming',
      { degree: 3, preconditioner: 'direct' },
      context,
    );
    const errors: number[] = [];
    for (const degree of degrees) {
      const label = `${name}, ℓ = ${degree}`;
      const solution = await solveBy(fiveSpot(mesh, level), 'primal-hybrid', { degree }, context);
      const error = Math.sqrt(
        energy(fine, reference, probeOf(mesh, solution)) / energy(fine, reference),
      );
      yield errors.length === 0
        ? shown(`${label}: relative energy error`, error)
        : atMost(
            `${label}: relative energy error, below ℓ = ${degrees[0]}`,
            error,
            errors[0],
            'published',
          );
      errors.push(error);
      if (level < 1) {
        yield near(`${label}: flow across the jump`, upwardFlow(mesh, solution), 1, 1e-9, 'exact');
      } else if (mesh === structured) {
        yield atMost(`${label}: asymmetry`, asymmetry(mesh, solution), 1e-9, 'exact');
      }
    }
  }

  const cut = fiveSpot(triangles(2 * n), 0.5 - 0.5 / n);
  const options = { macroCells: 'triangles', boxes: n, degree: 0 };
  const mixed = await solveBy(cut, 'mhm-rt0', options, context);
  const primal = await solveBy(cut, 'mhm', options, context);
  const label = 'five-spot, jump within macro cells: jump of the normal flux';
  yield atMost(`${label}, RT0`, normalJump(cut.mesh, mixed), 1e-10, 'exact');
  yield atLeast(`${label}, P2`, normalJump(cut.mesh, primal), 1e-10, 'published');
}

/** How far p(x, y) = p(y, x) = -p(1 - x, 1 - y) fails, over the largest pressure. */
function asymmetry(mesh: Mesh, { pressure }: Solution): number {
  const at = (x: number, y: number): number => pressure[locatorOf(mesh).find([x, y, 0])];
  const gaps = pressure.map((p, cell) => {
    const [x, y] = mesh.cellCentroids.subarray(3 * cell, 3 * cell + 2);
    return Math.max(Math.abs(p - at(y, x)), Math.abs(p + at(1 - x, 1 - y)));
  });
  return maxAbs(gaps) / maxAbs(pressure);
}

/** Through y = 1/2, from the fluxes of the faces there. */
function upwardFlow({ faceStart, faceCells, cellCentroids }: Mesh, { flux }: Solution): number {
  const above = (k: number): number => Number(cellCentroids[3 * faceCells[k] + 1] > 0.5);
  return flux.reduce(
    (sum, own, f) => sum + own * (above(faceStart[f + 1] - 1) - above(faceStart[f])),
    0,
  );
}
