import { Matrix } from 'ml-matrix';
import { AVERAGES } from '../../methods/upscaling/average-names.ts';
import { averaged, meansOver } from '../../methods/upscaling/averages.ts';
import { boundsOf, gapOf, homogenise } from '../../methods/upscaling/bounds.ts';
import { CellSolver } from '../../methods/upscaling/cell-problems.ts';
import type { PeriodicCell } from '../../methods/upscaling/periodic-elements.ts';
import { majorAngle, principalAxes, type Tensor } from '../../methods/upscaling/tensors.ts';
import { boxAsRing, meanRadii, ringAsBox } from '../../methods/upscaling/well-transform.ts';
import staircase from '../../scene/gallery/20-staircase.json';
import { parseScene } from '../../scene/parse.ts';
import { atLeast, atMost, near, plotted, shown, within } from '../rows.ts';
import type { Study, StudyRow } from '../types.ts';
import { type CellSpec, paperCell, WELL_RADIUS, WIDTH } from './cells.ts';
import { EXAMPLE_4_PRINCIPAL, EXAMPLES, GLOBAL_EXAMPLES, WELL_EXAMPLES } from './tables.ts';

const BRICKS = [20, 12, 30];
const BOX_ENTRIES = ['Kxx', 'Kxz', 'Kzz', 'Kyy'];
const RING_ENTRIES = ['Krr', 'Krz', 'Kzz', 'Kφφ'];

export const trykozkoHomogenisation: Study = {
  id: 'trykozko-homogenisation',
  title: 'Two-sided bounds on homogenised permeability',
  citation:
    'A. Trykozko, W. Zijl and A. Bossavit, Nodal and mixed finite elements for the numerical ' +
    'homogenization of 3D permeability.',
  plots: [
    {
      id: 'bounds',
      title: 'Pattern A: the larger eigenvalue in x-z',
      xLabel: 'Bricks along a block',
      yLabel: 'mD',
      logX: true,
    },
  ],
  scene: parseScene(staircase),
  async *run({ full, pacer }) {
    const solver = new CellSolver(pacer, 'cpu');
    yield* boxExamples(solver);
    yield* refinement(solver);
    yield* wellExamples(solver, full);
    yield* globalUpscaling(solver);
    yield near('Every cell problem converged', Number(solver.work.converged), 1, 0, 'exact');
  },
};

function entriesOf(k: Tensor): number[] {
  return [k[0][0], k[0][2], k[2][2], k[1][1]];
}

function planeValues(k: Tensor): number[] {
  return principalAxes([0, 2].map((i) => [k[i][0], k[i][2]])).values;
}

/** The largest difference of two tensors' entries, over the largest entry. */
function distance(a: Tensor, b: Tensor): number {
  return Matrix.sub(a, b).abs().max() / Matrix.abs(a).max();
}

async function* boxExamples(solver: CellSolver): AsyncIterable<StudyRow> {
  const toDigits = (value: number): number => 1e-3 * Math.max(1, Math.abs(value));
  for (const { number, pattern, elements, published, recomputed, principal } of EXAMPLES) {
    const cell = paperCell({ pattern, bricks: BRICKS, fading: number === 3 });
    const [means] = meansOver(await solver.solve(cell, elements));
    const [k, ...others] = AVERAGES.map((average) => averaged(means, average));
    const name = `Example ${number}, ${pattern}, ${elements}`;
    const origin = published ? 'published' : 'recomputed';
    for (const [i, value] of (published ?? recomputed ?? []).entries()) {
      const isMean = i === 3 && number < 3;
      const tolerance = isMean ? 1e-8 : toDigits(value);
      yield near(`${name}: ${BOX_ENTRIES[i]}`, entriesOf(k)[i], value, tolerance, origin);
    }
    const spread = Math.max(...others.map((other) => distance(k, other)));
    yield atMost(`${name}: spread of the three averages`, spread, 1e-8, 'exact');
    if (!principal) continue;
    const [major, minor, angle] = principal;
    for (const [i, value] of [major, minor].entries()) {
      const quantity = `${name}: ${i ? 'smaller' : 'larger'} x-z eigenvalue`;
      yield near(quantity, planeValues(k)[i], value, toDigits(value), 'published');
    }
    if (angle) yield near(`${name}: angle, degrees`, majorAngle(k), angle, 0.05, 'published');
  }
}

async function* refinement(solver: CellSolver): AsyncIterable<StudyRow> {
  for (const pattern of ['A', 'B'] as const) {
    let lastGap = 1;
    for (const m of [1, 2, 4, 8]) {
      const bounds = await boundsOf(paperCell({ pattern, bricks: [4 * m, 2, 6 * m] }), solver);
      const name = `${pattern} on ${4 * m} × 2 × ${6 * m} bricks`;
      const { values } = principalAxes(Matrix.sub(bounds.upper, bounds.lower).to2DArray());
      yield atLeast(`${name}: least eigenvalue of nodal - mixed`, values[2], -1e-8, 'exact');
      const gap = gapOf(bounds);
      yield atMost(`${name}: relative gap, against the last`, gap, lastGap, 'exact');
      lastGap = gap;
      if (pattern === 'B') continue;
      for (const side of ['upper', 'lower'] as const) {
        const row = shown(`${name}: ${side} bound`, planeValues(bounds[side])[0]);
        yield plotted(row, 'bounds', side === 'upper' ? 'nodal' : 'mixed', m);
      }
    }
  }
}

function wellCell(spec: CellSpec, uniform = false): PeriodicCell {
  const cell = paperCell({ ...spec, fading: true, start: WELL_RADIUS });
  if (uniform) cell.permeability.values.fill(1);
  return { ...cell, permeability: ringAsBox(cell.mesh, cell.permeability) };
}

async function* wellExamples(solver: CellSolver, full: boolean): AsyncIterable<StudyRow> {
  for (const { number, pattern, elements, published, recomputed } of WELL_EXAMPLES) {
    if (!full && number === 5 && elements === 'mixed') continue;
    const cell = wellCell({ pattern, bricks: BRICKS });
    const k = boxAsRing(await homogenise(cell, elements, solver), meanRadii(cell.mesh));
    for (const [i, value] of entriesOf(k).entries()) {
      const name = `Example ${number}, ${pattern}, ${elements}: ${RING_ENTRIES[i]}`;
      yield within(name, value, recomputed[i], 0.005, 'recomputed');
      const share = i < 3 ? 0.02 : 0.25;
      const tolerance = share * Math.abs(published[i]);
      yield near(`${name}, as printed`, value, published[i], tolerance, 'published');
    }
  }
  for (const elements of full ? (['nodal', 'mixed'] as const) : (['nodal'] as const)) {
    const cell = wellCell({ pattern: 'A', bricks: BRICKS }, true);
    const k = boxAsRing(await homogenise(cell, elements, solver), meanRadii(cell.mesh));
    const error = distance(Matrix.eye(3).to2DArray(), k);
    yield atMost(`Uniform rock round a well, ${elements}: error`, error, 0.01, 'exact');
  }
}

/** Pattern A repeated 12 times in r, and averaged over the period next to the well. */
async function* globalUpscaling(solver: CellSolver): AsyncIterable<StudyRow> {
  const cell = wellCell({ pattern: 'A', bricks: BRICKS, periods: 12 });
  const { mesh } = cell;
  const isInner = (index: number): boolean => mesh.cellCentroids[3 * index] < WELL_RADIUS + WIDTH;
  const parts = Int32Array.from(mesh.cellVolumes, (_, index) => (isInner(index) ? 0 : 1));
  const [means] = meansOver(await solver.solve(cell, 'nodal'), parts, 2);
  const tensors: Tensor[] = [];
  for (const { average, published } of GLOBAL_EXAMPLES) {
    const k = boxAsRing(averaged(means, average), meanRadii(mesh, isInner));
    tensors.push(k);
    const name = `Global, ${average}`;
    for (const [i, value] of entriesOf(k).entries()) {
      const quantity = `${name}: ${RING_ENTRIES[i]}`;
      yield average === 'pressure-flux' && i < 3
        ? within(quantity, value, published[i], 0.02, 'published')
        : shown(quantity, value, published[i]);
    }
    for (const [i, value] of principalAxes(k).values.entries()) {
      const local = EXAMPLE_4_PRINCIPAL[i];
      const quantity = `${name}: eigenvalue ${i + 1}, against Example 4`;
      // The paper's pressure-dissipation tensor is not reproduced: see docs/methods/upscaling.md.
      yield average === 'pressure-dissipation' && i === 0
        ? shown(`${quantity} (misses the aim of 25%)`, value, local)
        : near(quantity, value, local, local / 4, 'published');
    }
    yield near(`${name}: angle, degrees`, majorAngle(k), -57, 3, 'published');
  }
  yield atLeast(
    'Global: the two averages differ by',
    distance(tensors[0], tensors[1]),
    0.01,
    'published',
  );
}
