import type { Task } from './run-job.ts';
import type { Condensed } from './types.ts';

interface Entry {
  readonly task: Task;
  readonly result: Condensed;
}

/**
 * Condensed local problems, found again by their content. A job is filed under the place of its
 * sub-mesh, which no renumbering changes, and is then compared in full: there is no hash to collide.
 */
export class LocalCache {
  private readonly entries = new Map<string, Entry>();
  private readonly used = new Set<string>();

  /** The cache that lives in `memory`, or without one a new cache. */
  static of(memory?: Map<string, unknown>): LocalCache {
    const cache = (memory?.get('local problems') as LocalCache | undefined) ?? new LocalCache();
    memory?.set('local problems', cache);
    cache.used.clear();
    return cache;
  }

  find(task: Task): Condensed | undefined {
    const key = keyOf(task);
    const entry = this.entries.get(key);
    this.used.add(key);
    return entry && same(entry.task, task) ? entry.result : undefined;
  }

  store(task: Task, result: Condensed): void {
    this.entries.set(keyOf(task), { task, result });
  }

  /** Forgets what the present solve did not ask for. */
  prune(): void {
    for (const key of this.entries.keys()) if (!this.used.has(key)) this.entries.delete(key);
  }
}

function keyOf({ mesh: { cellCount, cellCentroids: x } }: Task): string {
  return `${cellCount} ${x[0]} ${x[1]} ${x[2]}`;
}

/** Equality of plain data. Anything else, such as a function or a map, must be the same object. */
function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  if (a.constructor !== b.constructor) return false;
  if (ArrayBuffer.isView(a)) return sameNumbers(a as Float64Array, b as Float64Array);
  if (a.constructor !== Object && !Array.isArray(a)) return false;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => same(value, (b as Record<string, unknown>)[key]))
  );
}

function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}
