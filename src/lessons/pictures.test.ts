// What lessons say of their pictures, which no number of a summary can check.
import { expect, test } from 'vitest';
import { seedAt } from '../analysis/streamlines/seeds.ts';
import { Tracer } from '../analysis/streamlines/tracer.ts';
import { SceneSession } from '../scene/session.ts';
import { COURSE } from './catalogue.ts';
import { applyChanges, parseChanges } from './changes.ts';
import { parseLesson } from './parse.ts';

/** The paths of the drops that a step marks. */
async function markedPaths(id: string, title: string, changes: string) {
  const { steps } = parseLesson(COURSE.find((entry) => entry.id === id)!.source);
  const { reveal } = steps.find((step) => step.title === title)!;
  const scene = applyChanges(reveal.scene, parseChanges(changes));
  const { built, solution } = await new SceneSession(() => Promise.reject()).solve(scene);
  const { problem } = built;
  const tracer = new Tracer({ problem, fields: solution });
  const traces = scene.view!.traces as { at: number[] }[];
  return traces.map(({ at }) => tracer.trace(seedAt(problem.mesh, at)!));
}

test('the marked drop threads the gaps if mixed, and cuts the clay if conforming', async () => {
  async function passUpperSheet(method: string) {
    const [{ points, times }] = await markedPaths(
      'why-mixed',
      'The usual way',
      `solver.method = "${method}"`,
    );
    const x = points[points.findIndex((y, k) => k % 3 === 1 && y > 0.62) - 1];
    return { x, time: times.at(-1)! };
  }
  const gapStart = 0.8 * 4;
  const [mixed, conforming] = [await passUpperSheet('hybrid'), await passUpperSheet('conforming')];
  expect(mixed.x).toBeGreaterThanOrEqual(gapStart);
  expect(conforming.x).toBeLessThan(gapStart / 2);
  expect(conforming.time).toBeGreaterThan(5 * mixed.time);
});

test.each([
  [0.55, 'boundary'],
  [0.65, 'sink'],
])('pumping %f sends the edges of the spill to the %s', async (rate, ending) => {
  const title = 'Your turn: catch the spill';
  const paths = await markedPaths('streamlines', title, `parameters.pumping = ${rate}`);
  expect(paths.map((path) => path.ending)).toEqual([ending, ending]);
});
