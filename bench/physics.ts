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

/** Grid boxes in blocks of eight, and never fewer than 16 blocks across. */
function eights(blocks: readonly number[], size: number): number[] {
  return blocks.map((count) => 8 * Math.ceil(count * Math.max(size, 0.5)));
}

const CONTESTS: readonly Contest[] = [
  {
    work: 'A plume through a random aquifer and a membrane',
    scene: (size) => ({
      version: 1,
      physics: 'transport',
      mesh: {
        grid: [Math.ceil(256 * size), Math.ceil(128 * size)],
        size: [2, 1],
        cell: 'quadrilateral',
      },
      permeability: { random: { seed: 1, variance: 1, length: 0.2 } },
      boundary: { xmin: { pressure: 2 }, xmax: { pressure: 0 } },
      coefficients: {
        velocity: 'darcy',
        diffusivity: 1e-3,
        dispersivity: 2e-3,
        release: 'hypot(x - 0.3, y - 0.5) < 0.1',
        zone: 'x > 1',
      },
    }),
    ours: { solver: { method: 'dual-hybrid' } },
    peer: { solver: { method: 'three-field' } },
    total: 'mass',
  },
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
  {
    work: 'Brinkman flow through vuggy rock',
    scene: (size) => ({
      version: 1,
      physics: 'brinkman',
      mesh: { grid: [Math.ceil(192 * size), Math.ceil(96 * size)], size: [2, 1] },
      permeability: {
        lenses: { seed: 1, count: 20, radii: [0.12, 0.05], inside: 1, outside: 1e-6 },
      },
      conditions: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    }),
    ours: { solver: { method: 'mhm', options: { boxes: 32, pieces: 2, local: 'taylor-hood' } } },
    peer: { solver: { method: 'taylor-hood' } },
    total: 'inflow',
  },
  {
    work: 'Elasticity of layered ground',
    scene: (size) => ({
      version: 1,
      physics: 'elasticity',
      mesh: { grid: eights([32, 16], size), size: [2, 1], cell: 'quadrilateral' },
      coefficients: { young: 'sin(40*y - 6*x) > 0.6 ? 0.02 : 1', gravity: [0, -1] },
      conditions: { ymin: { displacement: [0, 0] } },
    }),
    ours: { solver: { method: 'mhm', options: { boxes: 16, pieces: 2, degree: 2 } } },
    peer: { solver: { method: 'conforming' } },
    total: 'energy',
  },
  {
    work: 'Waves through a lens',
    scene: (size) => ({
      version: 1,
      physics: 'helmholtz',
      mesh: { grid: eights([32, 16], size), size: [2, 1], cell: 'quadrilateral' },
      coefficients: {
        speed: 'hypot(x - 0.7, y - 0.5) < 0.3 ? 0.7 : 1',
        frequency: 9 * size,
        incident: 1,
      },
    }),
    ours: { solver: { method: 'mhm', options: { boxes: 32, degree: 3 } } },
    peer: { solver: { method: 'conforming' } },
    total: 'scattered',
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
