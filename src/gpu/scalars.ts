/** The host's view of `Scalars` in common.wgsl. */

export const SCALARS_BYTES = 64;

const STATES = ['running', 'finished', 'stalled', 'overflowed'] as const;

export interface PassLimits {
  readonly maxIterations: number;
  readonly patience: number;
  /** For ‖r‖₂ and ‖z‖∞, in the device's units. */
  readonly targets: readonly [number, number];
}

export interface PassProgress {
  readonly state: (typeof STATES)[number];
  readonly iterations: number;
}

export function startingScalars({ maxIterations, patience, targets }: PassLimits): Int32Array {
  const words = new Int32Array(SCALARS_BYTES / 4);
  words.set([0, -1, Math.min(maxIterations, 2 ** 31 - 1), patience]);
  // WGSL need not know infinity.
  const finiteTargets = targets.map((target) => Math.min(target, 1e38));
  new Float32Array(words.buffer).set(finiteTargets, 4);
  return words;
}

export function readProgress(scalars: ArrayBuffer): PassProgress {
  const [state, iterations] = new Int32Array(scalars, 0, 2);
  return { state: STATES[state], iterations };
}
