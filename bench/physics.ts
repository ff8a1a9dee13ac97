/** Each physics besides Darcy's: one method against a comparator on the same scene. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount, formatNumber } from '../src/core/format.ts';
import type { PhysicsScene } from '../src/scene/types.ts';
import { contestant } from './bundle.ts';
import type { PhysicsTiming } from './contestants/physics.ts';
import { CACHE, race, type Row } from './measure.ts';

interface Contest {
  readonly work: string;
  /** `size` is 1 for the published table, and less for a trial. */
  scene(size: number): PhysicsScene;
  /** What each side changes in it: its `solver`, and perhaps its `mesh`. */
  readonly ours: Partial<PhysicsScene>;
  readonly peer: Partial<PhysicsScene>;
  /** The id of a total, printed for both, so that a reader sees that they agree. */
  readonly total: string;
  readonly atMost?: number;
}

const CONTESTS: readonly Contest[] = [
  {
    work: 'Stokes flow in a channel',
    scene: (size) => ({
      version: 1,
      physics: 'stokes',
      mesh: { grid: [Math.ceil(128 * size), Math.ceil(64 * size)], size: [2, 1] },
      conditions: { xmin: { pressure: 24 }, xmax: { pressure: 0 } },
    }),
    ours: { solver: { method: 'local-projection' } },
    peer: { solver: { method: 'taylor-hood' } },
    total: 'inflow',
  },
];

function describe({ method, unknowns, seconds, totals }: PhysicsTiming, total: string): string {
  const answer = `${total} ${formatNumber(totals[total], 5)}`;
  return `\`${method}\` ${formatNumber(seconds, 3)} s (${formatCount(unknowns)} unknowns, ${answer})`;
}

/** `only` keeps the contests whose `work` holds it. */
export async function physicsRows(size = 1, rounds = 3, only = ''): Promise<Row[]> {
  const run = await contestant<PhysicsTiming>('physics.ts');
  mkdirSync(CACHE, { recursive: true });
  return CONTESTS.filter(({ work }) => work.includes(only)).map((contest) => {
    const { work, total, atMost } = contest;
    const [ours, peer] = race(
      rounds,
      [contest.ours, contest.peer].map((changes, k) => {
        const path = join(CACHE, `physics-${k}.json`);
        writeFileSync(path, JSON.stringify({ ...contest.scene(size), ...changes }));
        return () => run(path);
      }),
    );
    return {
      work: `${work}, ${formatCount(ours.cells)} cells`,
      ours: describe(ours, total),
      peer: describe(peer, total),
      ratio: ours.seconds / peer.seconds,
      atMost,
    };
  });
}
