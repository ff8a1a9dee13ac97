// A stand-in for the paper's Marmousi II model, which is external and far too large. SI units.
import { seededRandom } from '../../core/random.ts';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { locatorOf } from '../../mesh/locate.ts';
import { conformingWave } from '../../methods/helmholtz/conforming.ts';
import { type Medium, mediumOf } from '../../methods/helmholtz/medium.ts';
import { multiscaleWave } from '../../methods/helmholtz/multiscale.ts';
import { helmholtz } from '../../methods/helmholtz/physics.ts';
import { coarseGrid } from '../../methods/nodal/coarse.ts';
import { evaluateAt } from '../../methods/nodal/fields.ts';
import { type NodalField, wholeMesh } from '../../methods/nodal/patchwork.ts';
import { type Formula, physicsProblem } from '../physics-problem.ts';
import { atLeast, atMost, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';

const CELL = 5;
const SAMPLE_SPACING = 20;
const LAYERS = 24;

/** Dipping layers under water, faster and denser with depth on the whole. The top is y = depth. */
function dippingLayers(width: number, depth: number): Medium {
  const random = seededRandom(1);
  const layers = Array.from({ length: LAYERS }, (_, k) => {
    const hardness = k === 0 ? 0 : (0.7 * k) / (LAYERS - 1) + 0.3 * random.uniform();
    const [level, dip] = [depth * (1 - (k + 2) / (LAYERS + 1)), 0.01 * k + 0.02 * random.uniform()];
    return { hardness, floor: (x: number): number => level + dip * (x - width / 2) };
  });
  const between =
    (soft: number, hard: number): Formula =>
    (x, out) => {
      const { hardness } = layers.find(({ floor }) => x[1] > floor(x[0])) ?? layers[LAYERS - 1];
      out[0] = soft + hardness * (hard - soft);
    };
  const size = [width, depth];
  const grid = size.map((side) => side / CELL);
  return mediumOf(
    physicsProblem(helmholtz, buildMesh(gridSource({ grid, size, cell: 'quadrilateral' })), {
      coefficients: { speed: between(1500, 4500), density: between(1000, 2600), frequency: 20 },
      pointSources: [{ at: [width / 2 - 30, depth - 50, 0], strength: 1 }],
      condition: (_, normal) => [normal[1] > 0.5 ? 'value' : 'absorbing'],
    }),
  );
}

/** On a grid of points. One on a macro face takes the value of either side. */
function samples(field: NodalField): number[] {
  const { mesh } = field.patchwork;
  const [local, value] = [new Float64Array(3), new Float64Array(2)];
  const values: number[] = [];
  for (let y = 0; y <= mesh.bounds.max[1]; y += SAMPLE_SPACING) {
    for (let x = 0; x <= mesh.bounds.max[0]; x += SAMPLE_SPACING) {
      evaluateAt(field, locatorOf(mesh).find([x, y, 0], local), local, value);
      values.push(...value);
    }
  }
  return values;
}

/** Table 7.1: MHM against continuous triangles that integrate the medium (MMAM). */
export async function* layeredEarth({ full, pacer }: StudyContext): AsyncIterable<StudyRow> {
  const [width, depth] = full ? [1280, 640] : [240, 160];
  const medium = dippingLayers(width, depth);
  const { mesh } = medium.problem;
  const reference = samples(await conformingWave(medium, wholeMesh(mesh, 2, 2), pacer));
  const percent = (field: NodalField): number =>
    (100 * Math.hypot(...samples(field).map((own, k) => own - reference[k]))) /
    Math.hypot(...reference);
  for (const size of full ? [40, 80] : [80]) {
    const name = `Layers of ${width} × ${depth} m (stand-in), H = ${size}`;
    const macroCells = { macroCells: 'boxes', boxes: width / size };
    let before = Infinity;
    for (const degree of size === 40 ? [1, 2, 3, 4] : [2, 3, 4].slice(0, full ? 3 : 2)) {
      const spaces = { macroCells, degree, localDegree: 2 };
      const error = percent(await multiscaleWave(medium, spaces, { pacer, workers: 0 }));
      const quantity = `${name}: error of MHM at ℓ = ${degree}, %`;
      const limit = size === 40 && degree === 4 ? Math.min(before, 2) : before;
      const row =
        limit < Infinity ? atMost(quantity, error, limit, 'published') : shown(quantity, error);
      yield plotted(row, 'layers', `MHM, H = ${size}`, degree + 1);
      before = error;
      if (degree < 2) continue;
      const coarse = coarseGrid(mesh, width / size, degree + 1, 2);
      const rival = percent(await conformingWave(medium, coarse, pacer));
      const beaten = atLeast(
        `${name}: error of MMAM at p = ${degree + 1}, %`,
        rival,
        error,
        'published',
      );
      yield plotted(beaten, 'layers', `MMAM, H = ${size}`, degree + 1);
    }
  }
}
