import type { ReactNode } from 'react';
import type { StudyPlot, StudyRow } from '../../../studies/types.ts';
import { Hint, Plot, type PlotSeries } from '../../kit/index.tsx';

interface PlotsProps {
  plots: readonly StudyPlot[];
  rows: readonly StudyRow[];
}

export function StudyPlots({ plots, rows }: PlotsProps): ReactNode {
  const drawn = plots
    .map((plot) => ({ plot, ...seriesOf(rows.filter(({ point }) => point?.plot === plot.id)) }))
    .filter(({ x }) => x.length > 0);
  const ringed = drawn.some(({ series }) => series.some(({ style }) => style === 'rings'));
  return (
    <>
      <div className="study-plots">
        {drawn.map(({ plot: { id, title, ...axes }, x, series }) => (
          <figure key={id}>
            <figcaption>{title}</figcaption>
            <Plot label={title} x={x} series={series} height={230} {...axes} />
          </figure>
        ))}
      </div>
      {ringed && (
        <Hint>Lines and dots are computed here. Rings are the published or expected values.</Hint>
      )}
    </>
  );
}

function seriesOf(rows: readonly StudyRow[]): { x: number[]; series: PlotSeries[] } {
  const x = [...new Set(rows.map(({ point }) => point?.x ?? 0))].sort((a, b) => a - b);
  const labels = [...new Set(rows.map(({ point }) => point?.series ?? ''))];
  const series = labels.flatMap((label, colour): PlotSeries[] => {
    const along = x.map((at) =>
      rows.find(({ point }) => point?.series === label && point.x === at),
    );
    // A bound is no value to be met, so it gets no ring.
    const expected = along.map((row) => (row && !row.bound ? row.expected : null));
    const values = along.map((row) => row?.computed ?? null);
    const line: PlotSeries = { label, colour, style: 'marked', values };
    if (expected.every((value) => value === null)) return [line];
    return [line, { label: `${label}, expected`, colour, style: 'rings', values: expected }];
  });
  return { x, series };
}
