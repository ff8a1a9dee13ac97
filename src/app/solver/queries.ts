import { useEffect, useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { anyReport, useResults } from '../state/results.ts';
import { solver } from './connection.ts';
import type { QueryContext } from './protocol.ts';

type Queries<Module> = {
  [Name in keyof Module]: Module[Name] extends (context: QueryContext, ...rest: infer P) => infer R
    ? (...parameters: P) => Promise<Awaited<R>>
    : never;
};

/** The calls that the worker has yet to answer. */
export const pendingQueries = new Set<Promise<unknown>>();

/**
 * The functions of `features/FEATURE/worker.ts`, called without their context:
 * `workerOf<typeof Worker>('flow').probe(point)` after `import type * as Worker from './worker.ts'`.
 * Comlink's `proxy` works on a parameter, and its `transfer` on a result.
 */
export function workerOf<Module>(feature: string): Queries<Module> {
  return new Proxy({} as Queries<Module>, {
    get:
      (_target, name) =>
      (...parameters: unknown[]) => {
        const answer = solver.query(`${feature}/${String(name)}`, ...parameters);
        const forget = (): boolean => pendingQueries.delete(answer);
        pendingQueries.add(answer);
        answer.then(forget, forget);
        return answer;
      },
  });
}

export interface QueryState<T> {
  /** The last answer, which stays while the next is awaited. */
  readonly value?: T;
  readonly error?: string;
  /** Whether the answer is for an older scene or older arguments. */
  readonly stale: boolean;
}

/**
 * Runs `query` for each new solution (or each new problem), and whenever `query` itself changes:
 * wrap it in `useCallback`. Overtaken answers are dropped. Null asks nothing.
 */
export function useQuery<T>(
  query: (() => Promise<T>) | null,
  needs: 'problem' | 'solution' = 'solution',
): QueryState<T> {
  const subject = useResults((results) => {
    if (needs === 'problem') return results.model;
    return results.status === 'solved' ? anyReport(results) : undefined;
  });
  const [answer, setAnswer] = useState<{ value?: T; error?: string; for: unknown[] }>({ for: [] });

  useEffect(() => {
    if (!query || !subject) return;
    let wanted = true;
    query().then(
      (value) => wanted && setAnswer({ value, for: [query, subject] }),
      (error: unknown) => {
        if (!wanted || (error instanceof Error && error.name === 'CancelledError')) return;
        setAnswer({ error: messageOf(error), for: [query, subject] });
      },
    );
    return () => void (wanted = false);
  }, [query, subject]);

  if (!query) return { stale: false };
  const stale = answer.for[0] !== query || answer.for[1] !== subject;
  return { value: answer.value, error: answer.error, stale };
}
