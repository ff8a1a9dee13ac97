/** Whole solves against native solvers, their growth with size, and the cost of an edit. */
import { formatCount, formatNumber } from '../src/core/format.ts';
import { contestant } from './bundle.ts';
import type { EditingTiming } from './contestants/editing.ts';
import type { SceneTiming } from './contestants/scene.ts';
import { medianBy, race, type Row } from './measure.ts';
import { type PeerSolver, timePeer, type Timing } from './peers/petsc.ts';
import { meshWithHoles, roughGrid, saveHybridSystem, wholeSpe10 } from './scenes.ts';

type Run = Pick<Timing, 'seconds' | 'iterations'>;

const PEER_NAMES: Record<PeerSolver, string> = {
  boomeramg: 'BoomerAMG',
  'boomeramg-hmis': 'BoomerAMG with HMIS',
  cholmod: 'CHOLMOD',
};

function describe({ seconds, iterations }: Run): string {
  return `${formatNumber(seconds, 3)} s${iterations > 1 ? `, ${iterations} iterations` : ''}`;
}

/** Our run against the fastest of the peers'. */
function compare(
  work: string,
  ours: Run,
  peers: Partial<Record<PeerSolver, Run>>,
  atMost?: number,
): Row {
  const runs = Object.entries(peers) as [PeerSolver, Run][];
  return {
    work,
    ours: describe(ours),
    peer: runs.map(([solver, run]) => `${PEER_NAMES[solver]} ${describe(run)}`).join('; '),
    ratio: ours.seconds / Math.min(...runs.map(([, run]) => run.seconds)),
    atMost,
  };
}

const megabytes = (bytes: number): string => `${formatCount(Math.round(bytes / 1e6))} MB`;

export async function planeRows(): Promise<Row[]> {
  const solve = await contestant<SceneTiming>('scene.ts');
  const multigrid = await contestant<Timing>('multigrid.ts');
  const rows: Row[] = [];
  for (const [name, scene] of Object.entries({
    grid: roughGrid(512),
    'Gmsh mesh with holes': meshWithHoles(),
  })) {
    const folder = await saveHybridSystem('plane', scene);
    const [ours, ourMultigrid, boomeramg, cholmod] = race<Run>(5, [
      () => solve(scene),
      () => multigrid(folder),
      () => timePeer(folder, 'boomeramg'),
      () => timePeer(folder, 'cholmod'),
    ]);
    const size = `${formatCount((ours as SceneTiming).cells)} triangles`;
    rows.push(
      compare(`${name}, ${size}`, ours, { boomeramg, cholmod }, 0.75),
      compare(`our multigrid on that hybridised matrix`, ourMultigrid, { boomeramg }, 1.5),
    );
  }
  return rows;
}

export async function spe10Rows(): Promise<Row[]> {
  const scene = wholeSpe10();
  if (!scene) {
    console.error('SPE10 is left out: DARCYLAB_DATA is not set.');
    return [];
  }
  const solve = await contestant<SceneTiming>('scene.ts');
  const folder = await saveHybridSystem('spe10', scene);
  const [ours, boomeramg, tuned] = race<Run>(3, [
    () => solve(scene),
    () => timePeer(folder, 'boomeramg'),
    () => timePeer(folder, 'boomeramg-hmis'),
  ]);
  const { bytes } = ours as SceneTiming;
  return [
    compare('SPE10, 1,122,000 cells', ours, { boomeramg, 'boomeramg-hmis': tuned }, 1.5),
    {
      work: 'SPE10, peak memory',
      ours: megabytes(bytes),
      peer: '2,000 MB',
      ratio: bytes / 2e9,
      atMost: 1,
    },
  ];
}

export async function growthRows(): Promise<Row[]> {
  const solve = await contestant<SceneTiming>('scene.ts');
  const scenes = [roughGrid(1000), roughGrid(316)];
  const [large, small] = race(
    5,
    scenes.map((scene) => () => solve(scene)),
  );
  const row = (
    what: string,
    key: 'seconds' | 'bytes' | 'iterations',
    show: (value: number) => string,
    atMost: number,
  ): Row => ({
    work: `${formatCount(large.cells)} against ${formatCount(small.cells)} triangles: ${what}`,
    ours: show(large[key]),
    peer: show(small[key]),
    ratio: large[key] / small[key],
    atMost,
  });
  return [
    row('time', 'seconds', (seconds) => `${formatNumber(seconds, 3)} s`, 13),
    row('peak memory', 'bytes', megabytes, 11),
    row('iterations', 'iterations', String, 1.5),
  ];
}

export async function editingRows(): Promise<Row[]> {
  const { cold, dabs, stroke } = (await contestant<EditingTiming>('editing.ts'))(roughGrid(256));
  const row = (what: string, seconds: number, atMost?: number): Row => ({
    work: `${what}, to a picture within 1e-3, 131,072 triangles`,
    ours: `${formatNumber(1000 * seconds, 3)} ms`,
    peer: `cold solve ${formatNumber(1000 * cold, 3)} ms`,
    ratio: seconds / cold,
    atMost,
  });
  const median = (times: readonly number[]): number => medianBy(times, (seconds) => seconds);
  return [
    row('brush dab', median(dabs), 0.25),
    row('step of a long stroke', median(stroke)),
    row('slowest step of that stroke', Math.max(...stroke)),
  ];
}
