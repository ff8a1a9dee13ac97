/** Times cold solves, then each dab of a stroke, through the session that the app's worker uses. */
import { openScene } from '../../src/cli/open-scene.ts';
import { relativeGap } from '../../src/methods/testing/problems.ts';
import type { FlowFields } from '../../src/problem/types.ts';
import type { Scene } from '../../src/scene/types.ts';
import { medianBy } from '../measure.ts';

export interface EditingTiming {
  /** Median `seconds.solve` of a new session, once the code is compiled. */
  readonly cold: number;
  /** From the edited scene to the first picture that is close enough, for each dab. */
  readonly dabs: readonly number[];
}

/** Of pressure and of flux: the largest error over the largest value. */
const CLOSE_ENOUGH = 1e-3;
const DABS = 40;
const BRUSH = { radius: 0.02, value: 1e-4 };

const colds: number[] = [];
for (let round = 0; round < 7; round++) {
  const fresh = await openScene(process.argv[2]);
  colds.push((await fresh.session.solve(fresh.scene)).summary.seconds.solve);
}

const { scene, session } = await openScene(process.argv[2]);
await session.solve(scene);
const points: number[][] = [];
const dabs: number[] = [];
for (let dab = 0; dab < DABS; dab++) {
  points.push([0.5 + 0.15 * Math.sin(dab / 8), 0.2 + (0.6 * dab) / DABS]);
  const edited: Scene = { ...scene, strokes: [{ ...BRUSH, points: [...points] }] };
  const pictures: { fields: FlowFields; seconds: number }[] = [];
  const started = performance.now();
  const note = (fields: FlowFields): number =>
    pictures.push({ fields, seconds: (performance.now() - started) / 1000 });
  const { solution } = await session.solve(edited, { onIterate: note });
  note(solution);
  const close = pictures.filter(
    ({ fields }) =>
      relativeGap(fields.pressure, solution.pressure) <= CLOSE_ENOUGH &&
      relativeGap(fields.flux, solution.flux) <= CLOSE_ENOUGH,
  );
  dabs.push(close[0].seconds);
}
const timing: EditingTiming = { cold: medianBy(colds.slice(2), (seconds) => seconds), dabs };
console.log(JSON.stringify(timing));
