import * as v from 'valibot';
import { type ViewSetting, viewSetting, viewSwitch } from '../../api.ts';

export const MAX_STREAMLINES = 200;
export const MAX_DROPS = 40;
export const MAX_TRACES = 24;

const finite = v.pipe(v.number(), v.finite());
/** x, y, z, also on a plane mesh. */
const place = v.tuple([finite, finite, finite]);
const upTo = (most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(most));
const trace = v.object({ at: place, direction: v.picklist(['forward', 'backward', 'both']) });

/** A streamline through a point that the user chose. */
export type Trace = v.InferOutput<typeof trace>;
export type Place = Trace['at'];

export const showStreamlines = viewSwitch('streamlines', false);
export const streamlineCount = viewSetting('streamlineCount', upTo(MAX_STREAMLINES), 32);
/** Whether the lines share out the inflow and run forward, or the outflow and run backward. */
export const streamlineDirection = viewSetting(
  'streamlineDirection',
  v.picklist(['forward', 'backward']),
  'forward',
);
export const showTimeMarks = viewSwitch('timeMarks', false);
export const showParticles = viewSwitch('particles', false);
export const particleSpeed = viewSetting(
  'particleSpeed',
  v.pipe(finite, v.minValue(0.1), v.maxValue(10)),
  1,
);
export const showFlowNet = viewSwitch('flowNet', false);
export const flowNetDrops = viewSetting('flowNetDrops', upTo(MAX_DROPS), 14);
export const traces: ViewSetting<Trace[]> = viewSetting(
  'traces',
  v.pipe(v.array(trace), v.maxLength(MAX_TRACES)),
  [],
);
export const section = viewSetting<[Place, Place] | null>('section', v.tuple([place, place]), null);
