import { expect, test } from 'vitest';
import { CancelledError } from '../core/errors.ts';
import { SceneSession } from '../scene/session.ts';
import { STUDIES } from './catalogue.ts';
import { atLeast, atMost, between, describeExpectation, near, shown } from './rows.ts';
import { runStudy } from './run-study.ts';

test.each(STUDIES)('$id is reproduced', async (study) => {
  const { rows } = await runStudy(study);
  expect(rows.filter((row) => !row.ok)).toEqual([]);
  expect(rows.some((row) => row.tolerance !== null)).toBe(true);
  expect(new Set(rows.map((row) => row.quantity)).size).toBe(rows.length);
  const plotted = new Set(rows.flatMap(({ point }) => point?.plot ?? []));
  expect(study.plots?.map(({ id }) => id)).toEqual(expect.arrayContaining([...plotted]));
  expect(plotted.size, 'has a plot').toBeGreaterThan(0);
  expect(JSON.parse(JSON.stringify(rows))).toEqual(rows);
});

test.each(STUDIES)('$id has a scene that opens', async ({ scene }) => {
  const session = new SceneSession((name) => Promise.reject(new Error(name)));
  expect((await session.build(scene!)).problem.mesh.cellCount).toBeGreaterThan(0);
});

test.each(STUDIES)('$id can be cancelled after its first row', async (study) => {
  const controller = new AbortController();
  const run = runStudy(study, { signal: controller.signal, onRow: () => controller.abort() });
  await expect(run).rejects.toThrow(CancelledError);
});

test.each([
  [(x: number) => near('', x, 2, 0.5, 'exact'), '2 ± 0.5', [2.5, 1.5], [2.6, 1.4]],
  [(x: number) => between('', x, 10, 60, 'exact'), '35 ± 25', [10, 60], [9, 61]],
  [(x: number) => atMost('', x, 1e-6, 'exact'), '≤ 1e-6', [0, 1e-6], [2e-6]],
  [(x: number) => atLeast('', x, 1, 'exact'), '≥ 1', [1, 9], [0]],
  [(x: number) => shown('', x, 155746), '155746', [0], [Infinity]],
])('row %# passes and fails where it should', (row, text, passing, failing) => {
  expect(describeExpectation(row(0))).toBe(text);
  for (const x of passing) expect(row(x).ok).toBe(true);
  for (const x of [...failing, NaN]) expect(row(x).ok).toBe(false);
});
