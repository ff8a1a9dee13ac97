/** Times cold solves, then brush work, through the session that the app's worker uses. */
import { openScene } from '../../src/cli/open-scene.ts';
import { seededRandom } from '../../src/core/random.ts';
import { relativeGap } from '../../src/methods/testing/problems.ts';
import type { FlowFields } from '../../src/problem/types.ts';
import type { Scene } from '../../src/scene/types.ts';
import { medianBy } from '../measure.ts';

export interface EditingTiming {
  /** Median `seconds.solve` of a new session, once the code is compiled. */
  readonly cold: number;
  /** From the edited scene to the first picture that is close enough: dabs here and there. */
  readonly dabs: readonly number[];
  /** The same for each step of one long stroke. */
  readonly stroke: readonly number[];
}

/** Of pressure and of flux: the largest error over the largest value. */
const CLOSE_ENOUGH = 1e-3;
const STEPS = 40;
const BRUSH = { radius: 0.02, value: 1e-4 };

const colds: number[] = [];
for (let round = 0; round < 9; round++) {
  const fresh = await openScene(process.argv[2]);
  colds.push((await fresh.session.solve(fresh.scene)).summary.seconds.solve);
}

const { scene, session } = await openScene(process.argv[2]);

async function timePicture(points: number[][]): Promise<number> {
  const edited: Scene = { ...scene, strokes: [{ ...BRUSH, points }] };
  const pictures: { fields: FlowFields; seconds: number }[] = [];
  const started = performance.now();
  const note = (fields: FlowFields): number =>
    pictures.push({ fields, seconds: (performance.now() - started) / 1000 });
  const { solution } = await session.solve(edited, { onIterate: note });
  note(solution);
  return pictures.filter(
    ({ fields }) =>
      relativeGap(fields.pressure, solution.pressure) <= CLOSE_ENOUGH &&
      relativeGap(fields.flux, solution.flux) <= CLOSE_ENOUGH,
  )[0].seconds;
}

const random = seededRandom(1);
const dabs: number[] = [];
for (let step = 0; step < STEPS; step++) {
  await session.solve(scene);
  dabs.push(await timePicture([[random.uniform(), random.uniform()]]));
}

await session.solve(scene);
const path = Array.from({ length: STEPS }, (_, k) => [
  0.5 + 0.15 * Math.sin(k / 8),
  0.2 + (0.6 * k) / STEPS,
]);
const stroke: number[] = [];
for (let step = 1; step <= STEPS; step++) stroke.push(await timePicture(path.slice(0, step)));

const timing: EditingTiming = {
  cold: medianBy(colds.slice(2), (seconds) => seconds),
  dabs,
  stroke,
};
console.log(JSON.stringify(timing));
