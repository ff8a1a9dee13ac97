import { type ReactNode, useCallback } from 'react';
import { SIZES, TABLES } from '../../../studies/vohralik/book.ts';
import { useQuery, useScene } from '../../api.ts';
import { Callout, Hint, Plot } from '../../kit/index.tsx';
import { worker } from './settings.ts';

const SHOWN = SIZES.filter((size) => size <= 32);

/** The errors of the published book, computed up to the scene's parameter n, over those of the paper. */
export default function BookErrors(): ReactNode {
  const n =
    useScene(({ parameters }) =>
      typeof parameters?.n === 'object' ? parameters.n.value : parameters?.n,
    ) ?? 2;
  const { value = [], error } = useQuery(
    useCallback(() => worker.bookErrors(SHOWN.filter((size) => size <= n)), [n]),
  );
  if (error) return <Callout tone="error">{error}</Callout>;
  const series = ['Steps', 'Facets', 'Velocity'].flatMap((label, colour) => [
    {
      label,
      colour,
      style: 'marked' as const,
      values: SHOWN.map((_, k) => value[k]?.[colour] ?? null),
    },
    {
      label: 'paper',
      colour,
      style: 'rings' as const,
      values: SHOWN.map((_, k) => Number(TABLES[4][k][colour])),
    },
  ]);
  return (
    <>
      <Plot
        label="Errors on the first sheet"
        x={SHOWN}
        series={series}
        xLabel="N"
        yLabel="Error"
        logX
        logY
        height={280}
      />
      <Hint>Lines are computed now. Rings are the paper’s Table 1.</Hint>
    </>
  );
}
