import type { FlowFields, MethodContext } from '../problem/types.ts';

/** Iterates are drawn this far apart at least, and take at most this share of the time. */
const INTERVAL_MS = 80;
const SHARE = 0.25;
/** An iterate with this error looks final. It is drawn at once, and is the last. */
const INVISIBLE_ERROR = 2.5e-4;

/** Decides which iterates are worth the cost of turning them into fields. */
export function iterateSchedule(
  draw?: (fields: FlowFields) => void,
): Pick<MethodContext, 'wantsIterate' | 'onIterate'> {
  let asked = 0;
  let due = performance.now() + INTERVAL_MS;
  let looksFinal = false;
  return {
    wantsIterate(error) {
      if (!draw || looksFinal) return false;
      asked = performance.now();
      looksFinal = error <= INVISIBLE_ERROR;
      return looksFinal || asked >= due;
    },
    onIterate(fields) {
      draw?.(fields);
      const now = performance.now();
      due = now + Math.max(INTERVAL_MS, (now - asked) / SHARE);
    },
  };
}
