/** Larger than any node number. */
const KEY_BASE = 2 ** 26;

/** One number for the edge between two nodes, whichever way it runs. */
export function edgeKey(a: number, b: number): number {
  return a < b ? a * KEY_BASE + b : b * KEY_BASE + a;
}
