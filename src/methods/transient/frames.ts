import { formatCount } from '../../core/format.ts';
import { MAX_FRAME_BYTES, MAX_FRAMES } from '../../core/limits.ts';
import type { Frame } from '../../problem/time.ts';

/** What keeping the frame costs, if it shares nothing with the others. */
export function frameBytes(frame: Frame): number {
  const { pressure, flux, stored, traces, named = [], interior, problem } = frame;
  const inside = interior
    ? pressure.byteLength * (interior.degree + 1) ** problem.mesh.dimension
    : 0;
  const fields = named.map(({ values }) => values);
  const arrays = [pressure, flux, stored, traces, problem.sources, problem.boundary.values];
  return [...arrays, ...fields].reduce((sum, array) => sum + (array?.byteLength ?? 0), inside);
}

/** One step in this many is kept. The initial and the final state always are. */
export function frameStride(steps: number, bytes: number): number {
  const room = Math.min(MAX_FRAMES, Math.floor(MAX_FRAME_BYTES / bytes) - 1);
  return Math.ceil(steps / Math.max(room, 1));
}

export function strideNotices(stride: number): string[] {
  if (stride === 1) return [];
  return [
    `One step in ${formatCount(stride)} is kept as a frame: the limits are ` +
      `${formatCount(MAX_FRAMES)} frames and ${MAX_FRAME_BYTES / 1e6} MB.`,
  ];
}
