import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { Pacer } from '../../../core/pacer.ts';
import { seededRandom } from '../../../core/random.ts';
import { patchedPreconditioner } from '../../../linalg/patched-preconditioner.ts';
import { maxAbs } from '../../../linalg/vector.ts';
import { GALLERY } from '../../../scene/gallery/index.ts';
import { sessionOn } from '../../../scene/testing/scenes.ts';
import type { Scene } from '../../../scene/types.ts';
import type { SolverEvent } from '../protocol.ts';
import { Solver } from './solver.ts';
import { coarsened, randomEdits } from './testing/edits.ts';

// As between threads: whatever the worker transfers, it loses.
vi.mock('comlink', () => ({
  transfer: (value: unknown, transfer: Transferable[]) => structuredClone(value, { transfer }),
}));
vi.mock('../../../linalg/patched-preconditioner.ts', { spy: true });
afterEach(() => vi.mocked(Pacer.prototype.checkpoint).mockRestore?.());
// Edits that were all too large for a patch would leave the likeliest faults untested.
afterAll(() => expect(patchedPreconditioner).toHaveBeenCalled());

const SCENES = GALLERY.filter(({ id }) => /random|quarter|pump|tunnel/.test(id));
/** Set it higher to hunt. */
const SEEDS = Number(process.env.DARCYLAB_SEEDS ?? 1);
const ROUNDS = 5;

/** The app's worker, to which each edit comes at a random checkpoint of the solve before it. */
async function interruptedWorker(random: () => number) {
  const faults: string[] = [];
  let revision = 0;
  let waiting: Scene[] = [];
  let countdown = 0;
  let finish: (event: SolverEvent) => void;
  const solver = new Solver(
    (event) => {
      if (event.type === 'undrawable') faults.push(event.message);
      if (event.type === 'failed') faults.push(event.failure.message);
      if ((event.type !== 'solved' && event.type !== 'failed') || event.revision !== revision)
        return;
      if (waiting.length > 0) submitNext();
      else finish(event);
    },
    () => Promise.reject(new Error('no files')),
  );
  function submitNext(): void {
    const scene = structuredClone(waiting.shift());
    // As the page does, while the solve goes on.
    if (revision > 1) {
      solver.query('flow/streamlines', 5, 'forward').catch((error: Error) => {
        if (error.name !== 'CancelledError' && !/No scene/.test(error.message))
          faults.push(error.message);
      });
    }
    const live = random() < 0.5;
    countdown = Math.ceil(20 * random());
    solver.submit({
      revision: ++revision,
      scene,
      live,
      opening: false,
      filesVersion: 0,
      cold: false,
    });
  }
  const { checkpoint } = Pacer.prototype;
  vi.spyOn(Pacer.prototype, 'checkpoint').mockImplementation(function (this: Pacer) {
    if (waiting.length > 0 && --countdown === 0) submitNext();
    return checkpoint.call(this);
  });
  const field = { id: 'speed', query: 'layers/speed', needs: 'fields', argument: 0 } as const;
  await solver.wish({ field, contours: true });
  const follow = (scenes: Scene[]) =>
    new Promise<SolverEvent>((resolve) => {
      [finish, waiting] = [resolve, [...scenes]];
      submitNext();
    });
  return { follow, faults };
}

const runs = SCENES.flatMap((entry, k) =>
  Array.from({ length: SEEDS }, (_, run) => ({ ...entry, seed: 100 * run + k })),
);

test.each(runs)(
  'interrupted edits of $id end as a cold solve does ($seed)',
  async ({ scene, seed }) => {
    const random = seededRandom(seed).uniform;
    const { follow, faults } = await interruptedWorker(random);
    const start = coarsened(scene);
    const nextEdit = randomEdits(start, await sessionOn().build(start), random);
    for (let round = 0; round < ROUNDS; round++) {
      const scenes = [...nextEdit(), ...nextEdit()];
      const last = scenes[scenes.length - 1];
      const event = await follow(scenes);
      expect(faults).toEqual([]);
      const { report } = event as Extract<SolverEvent, { type: 'solved' }>;
      const cold = (await sessionOn().solve(last)).solution.report;
      expect([report.status, cold.status], JSON.stringify(last)).toEqual([
        'converged',
        'converged',
      ]);
      const totals = (of: typeof cold) => [of.inflow, of.outflow, ...Object.values(of.flow)];
      const gaps = Float64Array.from(totals(cold), (total, k) => total - totals(report)[k]);
      expect(maxAbs(gaps), JSON.stringify(last)).toBeLessThanOrEqual(1e-6 * cold.inflow);
    }
  },
);

test('a first stroke on the log-normal aquifer at full size is solved on a patch', async () => {
  const { scene } = GALLERY.filter(({ id }) => id.endsWith('random-field'))[0];
  const session = sessionOn();
  const before = (await session.solve(scene)).solution.report;
  const patches = vi.mocked(patchedPreconditioner).mock.calls.length;
  // prettier-ignore
  const strokes = [{ points: [[0.8, 0.2], [0.8, 0.7]], radius: 0.0235, value: 1e-5 }];
  const after = (await session.solve({ ...scene, strokes })).solution.report;
  expect(patchedPreconditioner).toHaveBeenCalledTimes(patches + 1);
  expect(after).toMatchObject({ status: 'converged', method: 'stream-function' });
  expect(after.inflow).toBeLessThan(0.9 * before.inflow);
});
