import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { seededRandom } from '../../core/random.ts';
import { unitMesh } from '../../problem/testing/build-problem.ts';
import { solvePhysicsScene } from '../../scene/physics/solve.ts';
import { sessionOn } from '../../scene/testing/scenes.ts';
import type { PhysicsScene } from '../../scene/types.ts';
import { byLabels } from '../mhm/engine/partition.ts';
import { scatteringByDirection } from './directions.ts';
import { robinFaces } from './resonance.ts';

const sceneWith = (changes: object): PhysicsScene => ({
  version: 1,
  physics: 'helmholtz',
  mesh: { grid: [16, 16], size: [1, 1], cell: 'quadrilateral' },
  coefficients: { frequency: 1.2, incident: 1, direction: 25 },
  ...changes,
});
const solve = async (changes: object) => (await solvePhysicsScene(sceneWith(changes))).summary;
const mhm = (options: object = {}) => ({ method: 'mhm', options: { boxes: 4, ...options } });
const conforming = (options: object = {}) => ({ method: 'conforming', options });

describe.each(['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'])('%s', (cell) => {
  const d = cell === 'triangle' || cell === 'quadrilateral' ? 2 : 3;

  test.each([
    mhm({ boxes: 2, degree: d === 2 ? 2 : 1 }),
    conforming(),
    conforming({ coarse: 2, degree: 3 }),
  ])('a plane wave crosses a uniform medium: %j', async (solver) => {
    const { totals, notices } = await solve({
      mesh: { grid: d === 2 ? [8, 8] : [4, 2, 2], size: [1, 0.5, 0.5].slice(0, d), cell },
      coefficients: { speed: 3, density: 7, frequency: 1.5, incident: 2, direction: 25 },
      solver,
    });
    expect(totals.scattered).toBeLessThan(5e-3);
    expect(totals.mean).toBeCloseTo(2, 2);
    expect(notices).toEqual([]);
  });
});

const DUCT = {
  mesh: { grid: [32, 2], size: [2, 0.125], cell: 'quadrilateral' },
  conditions: { ymin: { wall: true }, ymax: { wall: true } },
};
const DUCT_SOLVERS = [
  mhm({ boxes: 7, degree: 0, localDegree: 4 }),
  mhm({ boxes: 8, degree: 0, localDegree: 4, local: 'exact' }),
  mhm({ boxes: 3, degree: 0, localDegree: 4, cure: 'modes' }),
  mhm({ boxes: 5, degree: 0, localDegree: 4, cure: 'robin' }),
  conforming({ degree: 4 }),
];

async function waveAt(changes: object, cell: number) {
  const out = new Float64Array(2);
  const { solution } = await solvePhysicsScene(sceneWith(changes));
  solution.fields.wave.sample(cell, [0, 0.5, 0], out);
  return [...out];
}

test.each(DUCT_SOLVERS)('a step in impedance transmits 2 Z₂ / (Z₁ + Z₂): %j', async (solver) => {
  const coefficients = { speed: 'x < 1 ? 1 : 2', density: 'x < 1 ? 1 : 1.5', frequency: 1.3 };
  const omega = 2.6 * Math.PI;
  const conditions = { ...DUCT.conditions, xmin: { absorbing: [0, -2 * omega] } };
  const wave = await waveAt({ ...DUCT, coefficients, conditions, solver }, 24);
  const exact = [Math.cos, Math.sin].map((f) => expect.closeTo(1.5 * f(1.25 * omega), 5));
  expect(wave).toEqual(exact);
});

test.each(DUCT_SOLVERS)('given values and a source: %j', async (solver) => {
  const omega = 2.6 * Math.PI;
  // u = (1 + 2i) cos ω(2 - x) / cos 2ω + i (x - 2)².
  const coefficients = { frequency: 1.3, source: [0, `-2 - ${omega ** 2} * (x - 2)^2`] };
  const conditions = { ...DUCT.conditions, xmin: { value: [1, 6] }, xmax: { wall: true } };
  const standing = Math.cos(1.5 * omega) / Math.cos(2 * omega);
  const exact = [standing, 2 * standing + 2.25].map((x) => expect.closeTo(x, 5));
  expect(await waveAt({ ...DUCT, coefficients, conditions, solver }, 8)).toEqual(exact);
});

test('MHM and conforming elements agree on a painted drawing with a hole', async () => {
  const corners = (...xy: number[]) => xy.flatMap((x, k) => (k % 2 ? [] : [[x, xy[k + 1]]]));
  const scene = {
    mesh: {
      outline: corners(0, 0, 2, 0.2, 1.8, 1.3, 0, 1),
      holes: [corners(0.5, 0.4, 0.8, 0.5, 0.6, 0.7)],
      cellSize: 0.1,
    },
    conditions: { hole1: { value: 0 } },
    wells: [{ at: [1, 0.3], rate: 1 }],
    strokes: [{ coefficient: 'speed', points: [[1.3, 0.7]], radius: 0.2, value: 0.6 }],
  };
  const fine = await solve({ ...scene, solver: conforming({ degree: 3 }) });
  for (const cure of ['none', 'modes', 'robin']) {
    const solver = mhm({ cure, pieces: 2, multipliers: 'oscillating' });
    const { totals } = await solve({ ...scene, solver });
    expect(totals.scattered / fine.totals.scattered).toBeCloseTo(1, 2);
  }
});

test('a source on a macro face counts once', async () => {
  const scene = { coefficients: { frequency: 1.2 }, wells: [{ at: [0.5, 0.4], rate: 1 }] };
  const fine = await solve({ ...scene, solver: conforming() });
  const { totals } = await solve({ ...scene, solver: mhm({ pieces: 2 }) });
  expect(totals.mean / fine.totals.mean).toBeCloseTo(1, 2);
});

test.each([mhm({ localDegree: 3 }), conforming({ degree: 3 })])(
  'a matched layer lets the incident wave through: %j',
  async (solver) => {
    const coefficients = { frequency: 1.2, incident: 1, direction: 25, pml: 0.25, density: 2 };
    expect((await solve({ coefficients, solver })).totals.scattered).toBeLessThan(2e-3);
  },
);

test('the error of damping is in proportion to it', async () => {
  const error = async (damping: number) =>
    (await solve({ solver: mhm({ cure: 'damping', damping, degree: 3 }) })).totals.scattered;
  expect((await error(0.4)) / (await error(0.2))).toBeCloseTo(2, 1);
});

test('wide macro cells get a warning and an answer, and a cure ends the warning', async () => {
  const coefficients = { frequency: 2, incident: 1 };
  const ringing = await solve({ coefficients, solver: mhm() });
  expect(ringing.notices).toEqual([
    expect.stringMatching(/may resonate: 16 of 16 are, by up to 1.41/),
  ]);
  expect(ringing.totals.scattered).toBeLessThan(0.01);
  const cured = await solve({ coefficients, solver: mhm({ cure: 'modes' }) });
  expect(cured.notices).toEqual([]);
  expect(cured.diagnostics.condition).toBeLessThan(1e-3 * ringing.diagnostics.condition);
});

test('in any partition, each macro cell gets Robin faces of one sort', () => {
  const mesh = unitMesh('triangle', 8);
  const random = seededRandom(2);
  for (let trial = 0; trial < 20; trial++) {
    const partition = byLabels(
      mesh,
      mesh.cellVolumes.map(() => Math.floor(4 * random.uniform())),
    );
    const absorbs = partition.cells.map(() => random.uniform() < trial / 40);
    const senses = robinFaces(partition, absorbs);
    partition.cells.forEach(({ faces }, macro) => {
      const sorts = faces.map((f) => senses[f] * (partition.faces[f].first === macro ? 1 : -1));
      expect(new Set([Number(absorbs[macro]), ...sorts].filter(Boolean)).size).toBe(1);
    });
  }
});

test('a sweep over directions gives what separate solves give', async () => {
  const { problem, summary } = await solvePhysicsScene(sceneWith({ solver: mhm() }));
  const spaces = { macroCells: { macroCells: 'boxes', boxes: 4 }, degree: 2 };
  const shareAt = await scatteringByDirection(problem, spaces);
  expect((await shareAt(25)) / summary.totals.scattered).toBeCloseTo(1, 8);
});

test('a stroke solves only the macro cells that it touches', async () => {
  const session = sessionOn();
  const strokes = [{ coefficient: 'speed', points: [[0.4, 0.4]], radius: 0.05, value: 2 }];
  await session.solvePhysics(sceneWith({ solver: mhm() }));
  const { summary } = await session.solvePhysics(sceneWith({ solver: mhm(), strokes }));
  expect(summary.diagnostics.localSolves).toBe(1);
});

test.each([
  [
    { coefficients: { frequency: 20, incident: 1 }, solver: conforming() },
    /1.6 nodes to a wavelength/,
  ],
  [{ coefficients: {} }, /Nothing makes a wave/],
  [{ conditions: { all: { wall: true } } }, /enters through absorbing boundaries/],
])('%j gets a notice', async (changes, message) => {
  expect((await solve(changes)).notices).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ coefficients: { density: -1 } }, /Density is -1 .* positive/],
  [{ coefficients: { frequency: 0 } }, /Frequency is 0.* positive/],
  [{ coefficients: { pml: 0.5 } }, /fill the whole domain along x/],
  [{ coefficients: { pml: 0.1 }, conditions: { all: { wall: true } } }, /this scene has none/],
  [{ solver: mhm({ macroCells: 'cells', localDegree: 1 }) }, /too poor .* degree of 4 is safe/],
  [
    { coefficients: { frequency: 2 }, solver: mhm({ localDegree: 7 }) },
    /resonates at this frequency/,
  ],
])('%j is refused', async (changes, message) => {
  const solving = solve(changes);
  await expect(solving).rejects.toThrow(InputError);
  await expect(solving).rejects.toThrow(message);
});
