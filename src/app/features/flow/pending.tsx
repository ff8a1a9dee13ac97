import type { ReactNode } from 'react';
import { useResults } from '../../api.ts';
import { Callout, Hint, ProgressBar } from '../../kit/index.tsx';

/** Stands in for an answer that has not come. */
export function Pending({ error }: { error?: string }): ReactNode {
  const stopped = useResults(({ status }) => status === 'cancelled' || status === 'failed');
  if (error) return <Callout tone="error">{error}</Callout>;
  return stopped ? <Hint>This needs a finished solve.</Hint> : <ProgressBar label="Working" />;
}
