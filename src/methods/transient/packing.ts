/** Where nodes are taken from, this share of them stays. Beyond that, new ones are added. */
const LEAST_KEPT = 0.4;

/**
 * New ticks for one axis. Runs of `packed` intervals get steps within their `widths`, and the rest
 * share the remaining nodes evenly. `pinned` ticks stay. Undefined if that takes more than `limit`.
 */
export function packTicks(
  ticks: Float64Array,
  packed: Uint8Array,
  widths: Float64Array,
  pinned: Uint8Array,
  limit: number,
): Float64Array | undefined {
  if (!packed.includes(1)) return ticks;
  const runs: { from: number; to: number; steps: number }[] = [];
  for (let from = 0, to = 1; to <= packed.length; to++) {
    if (to < packed.length && !pinned[to] && packed[to] === packed[from]) continue;
    const width = Math.min(...widths.subarray(from, to));
    const needed = Math.max(Math.ceil((ticks[to] - ticks[from]) / width), to - from);
    runs.push({ from, to, steps: packed[from] ? needed : 0 });
    from = to;
  }
  const used = runs.reduce((sum, { steps }) => sum + steps, 0);
  if (used > limit) return undefined;
  const spare = packed.reduce((count, isPacked) => count + 1 - isPacked, 0);
  const kept = Math.max(LEAST_KEPT, (packed.length - used) / spare);
  const inner = runs.flatMap(({ from, to, steps }) => {
    const length = steps || Math.max(1, Math.round(kept * (to - from)));
    return Array.from({ length }, (_, k) => ticks[from] + ((ticks[to] - ticks[from]) * k) / length);
  });
  return Float64Array.from([...inner, ticks[packed.length]]);
}
