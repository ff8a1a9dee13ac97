import type { QueryContext } from '../protocol.ts';

export type Query = (context: QueryContext, ...parameters: unknown[]) => unknown;

const modules = import.meta.glob<Record<string, Query | undefined>>('../../features/*/worker.ts');

/** The function `FEATURE/NAME`, whose module is fetched on first use. */
export async function loadQuery(path: string): Promise<Query> {
  const [feature, name] = path.split('/');
  const query = (await modules[`../../features/${feature}/worker.ts`]?.())?.[name];
  if (!query) throw new Error(`No feature's worker has a function ${path}.`);
  return query;
}
