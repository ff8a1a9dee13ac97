import { expect, test } from 'vitest';
import { distortedMesh } from '../../analysis/testing/meshes.ts';
import { seededRandom } from '../../core/random.ts';
import { applyNetwork } from '../../linalg/network.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { assembleNetwork } from '../network/assembly.ts';
import { streamBasis } from './basis.ts';
import { assembleByEdges } from './edge-assembly.ts';
import { CellResistances } from './resistances.ts';
import { streamNetwork } from './system.ts';

const random = seededRandom(5);

test.each([
  ['right triangles', unitMesh('triangle', 8), () => Math.exp(random.normal())],
  ['a tensor on a jittered mesh', distortedMesh('triangle', 8, 1), () => [3, 2, 1, 1.5, 0, 0]],
])('assembly by edges equals assembly by cells: %s', (_, mesh, permeability) => {
  const problem = problemOn(mesh, { permeability });
  const basis = streamBasis(problem);
  const resistances = new CellResistances(mesh);
  resistances.update(problem.permeability);
  const byEdges = assembleByEdges(mesh, basis, resistances.entries).matrix;
  const byCells = assembleNetwork(streamNetwork(problem, basis, resistances)).matrix;
  expect(byEdges.couplings.rowStart).toEqual(byCells.couplings.rowStart);
  const x = Float64Array.from({ length: basis.size }, random.normal);
  const [actual, expected] = [x.slice(), x.slice()];
  applyNetwork(byEdges, x, actual);
  applyNetwork(byCells, x, expected);
  actual.forEach((value, i) => expect(value).toBeCloseTo(expected[i], 11));
});
