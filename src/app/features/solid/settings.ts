import * as v from 'valibot';
import type { Orbit } from '../../../view/solid/camera.ts';
import { viewSetting } from '../../api.ts';

export const EXAGGERATIONS = [0.1, 1000] as const;

const finite = v.pipe(v.number(), v.finite());
const between = (low: number, high: number): v.GenericSchema<number> =>
  v.pipe(finite, v.minValue(low), v.maxValue(high));
/** A place along an axis, as a share of the mesh's bounds. */
const share = between(0, 1);
const kept = v.tuple([share, share]);
const slice = v.nullable(share);

export const HOME: Orbit = { azimuth: 35, elevation: 28 };
export const orbit = viewSetting<Orbit>(
  'orbit',
  v.object({ azimuth: finite, elevation: between(-90, 90) }),
  HOME,
);
/** Null stretches a flat body by a round factor. */
export const exaggeration = viewSetting<number | null>(
  'exaggeration',
  between(...EXAGGERATIONS),
  null,
);
export const cutaway = viewSetting(
  'cutaway',
  v.picklist(['block', 'inside', 'slices', 'layer']),
  'block',
);
export const clip = viewSetting('clip', v.tuple([kept, kept, kept]), [
  [0, 1],
  [0, 1],
  [0, 1],
]);
export const slices = viewSetting('slices', v.tuple([slice, slice, slice]), [0.5, 0.5, 0.5]);
/** From 1 at the bottom. Null is the top one. */
export const layer = viewSetting<number | null>(
  'layer',
  v.pipe(between(1, Infinity), v.integer()),
  null,
);
/** The least and greatest K on show; null for no bound. */
export const threshold = viewSetting(
  'threshold',
  v.tuple([v.nullable(finite), v.nullable(finite)]),
  [null, null],
);

export function turnBy(from: Orbit, azimuth: number, elevation: number): void {
  orbit.set({
    azimuth: (from.azimuth + azimuth) % 360,
    elevation: Math.min(90, Math.max(-90, from.elevation + elevation)),
  });
}
