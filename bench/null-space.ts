/** Arioli and Manzini's algorithm, stopped at η = h, against our direct solver and `auto`. */
import { formatCount, formatNumber } from '../src/core/format.ts';
import { contestant } from './bundle.ts';
import type { Accuracy, SolverName } from './contestants/null-space.ts';
import { race, type Row } from './measure.ts';

const PEERS: [SolverName, string][] = [
  ['saddle-point', 'direct on the saddle point'],
  ['direct', 'direct on the hybridised system'],
  ['auto', '`auto`'],
];

function describe({ seconds, fluxError, pressureError }: Accuracy): string {
  const errors = `flux ${formatNumber(fluxError, 2)}, pressure ${formatNumber(pressureError, 2)}`;
  return `${formatNumber(seconds, 3)} s (error: ${errors})`;
}

/** 279 boxes a side give the size of the paper's larger mesh. Errors are against another direct solve. */
export async function nullSpaceRows(boxes = 279, rounds = 1): Promise<Row[]> {
  const run = await contestant<Accuracy>('null-space.ts');
  return ['random', 'isles'].flatMap((medium) => {
    const solvers: SolverName[] = ['null-space', ...PEERS.map(([solver]) => solver)];
    const [theirs, ...peers] = race(
      rounds,
      solvers.map((solver) => () => run(String(boxes), medium, solver)),
    );
    return peers.map((peer, k) => ({
      work: `null space at η = h, ${medium}, ${formatCount(theirs.cells)} triangles`,
      ours: `${theirs.iterations} iterations, ${describe(theirs)}`,
      peer: `${PEERS[k][1]} ${describe(peer)}`,
      ratio: theirs.seconds / peer.seconds,
    }));
  });
}
