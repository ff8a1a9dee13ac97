import type { SweepPlan } from '../../../scene/sweep/plan.ts';
import type { SweepColumn, SweepRow } from '../../../scene/sweep/run.ts';
import { summariseSample } from '../../../scene/sweep/summaries.ts';
import type { Units } from '../../../scene/units.ts';
import type { Chart } from '../../../view/figure/chart.ts';
import { withUnit } from '../../maps/quantities.ts';

/** A result in each run that converged and has it. */
export function valuesOf(column: SweepColumn, rows: readonly SweepRow[]): number[] {
  return rows
    .map((row) => row.summary?.converged && column.value(row))
    .filter((value): value is number => Number.isFinite(value));
}

/** A column's name in words, with its unit. */
export function describeColumn(
  name: string,
  { labels, pressureName, permeabilityName }: Units,
): string {
  const pressure = pressureName.toLowerCase();
  const [, group, item] = /^(\w+)\.?(.*)$/s.exec(name) ?? [];
  const [, well, key] = /^(.*)\.(\w+)$/s.exec(item) ?? [];
  const extreme = { min: 'Lowest', max: 'Highest' }[item] ?? 'Mean';
  switch (group) {
    case 'effectivePermeability':
      return withUnit(`Effective ${permeabilityName.toLowerCase()}`, labels.permeability);
    case 'inflow':
      return withUnit('Flow in', labels.rate);
    case 'flow':
      return withUnit(`Out through ${item}`, labels.rate);
    case 'pressure':
      return withUnit(`${extreme} ${pressure}`, labels.pressure);
    case 'wells':
      return key === 'rate'
        ? withUnit(`Well ${well}, rate`, labels.rate)
        : withUnit(`Well ${well}, ${pressure}`, labels.pressure);
    default:
      return name;
  }
}

/** A result against one parameter. Where several runs share a value: their mean and spread. */
export function response(
  plan: SweepPlan,
  rows: readonly SweepRow[],
  parameter: string,
  column: SweepColumn,
): Chart {
  const x = (plan.parameters?.[parameter] ?? []).toSorted((a, b) => a - b);
  const groups = new Map<number, SweepRow[]>(x.map((value) => [value, []]));
  for (const row of rows) groups.get(row.run.parameters[parameter])?.push(row);
  const samples = x.map((value) => {
    const values = valuesOf(column, groups.get(value) ?? []);
    return values.length > 0 ? summariseSample(values) : undefined;
  });
  const mean = { label: 'Mean', values: samples.map((sample) => sample?.mean ?? null) };
  const spread = [90, 10].map((percent) => ({
    label: `${percent}th percentile`,
    style: 'dashed' as const,
    values: samples.map((sample) => sample?.quantile(percent / 100) ?? null),
  }));
  const several = samples.some((sample) => sample && sample.count > 1);
  // Equal ratios make unequal steps.
  const logX = x[0] > 0 && x.length > 2 && x[x.length - 1] - x[x.length - 2] > 1.01 * (x[1] - x[0]);
  return { x, series: several ? [mean, ...spread] : [mean], xLabel: parameter, logX };
}
