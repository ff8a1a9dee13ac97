/** The direct solver against CHOLMOD: analysis, factorisation and one solve, each in a new process. */
import { formatCount, formatNumber } from '../src/core/format.ts';
import { seededRandom } from '../src/core/random.ts';
import { networkToSparse } from '../src/linalg/network.ts';
import { gridNetwork } from '../src/linalg/direct/testing/matrices.ts';
import type { SparseMatrix } from '../src/linalg/sparse.ts';
import { assembleHybrid, numberFaces } from '../src/methods/hybrid/system.ts';
import { problemOn, unitMesh } from '../src/problem/testing/build-problem.ts';
import { contestant } from './bundle.ts';
import { race, type Row } from './measure.ts';
import { timePeer, type Timing } from './peers/petsc.ts';
import { writeSystem } from './peers/system-files.ts';

function logNormal(): () => number {
  const random = seededRandom(1);
  return () => Math.exp(2 * random.normal());
}

function hybridised(): SparseMatrix {
  const problem = problemOn(unitMesh('triangle', 289), { permeability: logNormal() });
  return networkToSparse(assembleHybrid(problem, numberFaces(problem)).matrix);
}

const MATRICES: Record<string, () => SparseMatrix> = {
  hybridised,
  'five-point': () => networkToSparse(gridNetwork(500, logNormal())),
};

export async function directRows(rounds = 5): Promise<Row[]> {
  const timeOurs = await contestant<Timing>('direct.ts');
  return Object.entries(MATRICES).map(([name, build]) => {
    const matrix = build();
    const load = Float64Array.from({ length: matrix.rowCount }, seededRandom(2).normal);
    const folder = writeSystem(`direct-${name}`, matrix, load);
    const [ours, peer] = race(rounds, [() => timeOurs(folder), () => timePeer(folder, 'cholmod')]);
    return {
      work: `direct solver, ${name} matrix, ${formatCount(matrix.rowCount)} unknowns`,
      ours: `${formatNumber(ours.seconds, 3)} s`,
      peer: `CHOLMOD ${formatNumber(peer.seconds, 3)} s`,
      ratio: ours.seconds / peer.seconds,
      atMost: 2,
    };
  });
}
