import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { triangleKind } from '../../formats/signatures.ts';
import { type Files, sessionOn } from '../testing/scenes.ts';
import { sceneFromFiles } from './from-files.ts';

const NODE = '# A 2 by 1 rectangle\n4 2 0 1\n1 0 0 1\n2 2 0 1\n3 2 1 1\n4 0 1 1\n';
const ELE = '2 3 0\n1 1 2 3\n2 1 3 4\n# The end\n';
const POLY = '0 2 0 1\n2 1\n1 4 1 7\n2 2 3 8\n0\n';
const MANY = `9000 2 0 0\n${Array.from({ length: 9000 }, (_, k) => `${k} ${Math.sin(k)} 0.5\n`).join('')}`;

test.each([
  ['nodes', NODE, 'node'],
  ['elements', ELE, 'ele'],
  ['tetrahedra', '1 4 1\n0 0 1 2 3 0.5\n', 'ele'],
  ['segments alone', POLY, 'poly'],
  ['an outline', `${NODE}1 0\n1 1 2\n0\n`, 'poly'],
  ['many nodes', MANY, 'node'],
  ['a long outline', `${MANY}1 0\n1 1 2\n0\n`, 'poly'],
  ['a matrix', '2 3 1\n1 2 3\n2 5 6\n', undefined],
  ['a matrix that starts like nodes', '5 2 0 1\n1 1 1 1\n2 2 2 2\n', undefined],
  ['a list under its counts', '2 3 1\n1 2 3 4 5\n6\n', undefined],
])('%s in a file whose name does not tell', (_, text, kind) => {
  expect(triangleKind(text.slice(0, 1 << 16), Buffer.from(text), 'data.txt')).toBe(kind);
});

test.each<Files>([
  { 'points.txt': NODE, 'cells.dat': ELE },
  { 'a.ele.txt': ELE, 'a.poly.txt': POLY, 'a.node.txt': NODE },
  { 'a.node': NODE, 'b.gz': gzipSync(ELE) },
])('parts find each other whatever their names, and the scene stands alone (%#)', async (given) => {
  const { files } = sessionOn(given);
  // The dialog asks again with each choice.
  await sceneFromFiles(Object.keys(given), files);
  const { scene, notices } = await sceneFromFiles(Object.keys(given), files);
  expect(notices.join()).toContain('parts of one Triangle mesh');
  const { solution, built } = await sessionOn().solve(scene);
  expect(built.problem.mesh.cellCount).toBe(2);
  expect(solution.report.inflow).toBeCloseTo(0.5, 10);
});

test('nodes alone ask for their elements', async () => {
  const { files } = sessionOn({ 'points.txt': NODE });
  await expect(sceneFromFiles(['points.txt'], files)).rejects.toThrow('no file points.ele');
});
