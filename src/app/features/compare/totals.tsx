import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../../../core/format.ts';
import type { SceneSummary } from '../../../scene/session.ts';
import { withUnit } from '../../maps/quantities.ts';
import type { SolvedSide } from './solving.ts';

type Read<T> = (summary: SceneSummary) => T | undefined;
type ReadSide<T> = (side: SolvedSide) => T | undefined;

function darcySummary({ summary }: SolvedSide): SceneSummary | undefined {
  return 'physics' in summary ? undefined : summary;
}

const DIGITS = 6;
/** A boundary that passes less than this share of the inflow, on balance, is not listed. */
const ROUND_OFF = 1e-12;

/** What each side adds up to, and how its solve went. */
export function Totals({ a, b }: { a?: SolvedSide; b?: SolvedSide }): ReactNode {
  const sides = [a, b].filter((side) => side !== undefined);
  if (sides.length === 0) return null;
  const alike = sides.every(({ units }) => units.id === sides[0].units.id);
  const { labels, pressureName } = sides[0].units;
  const named = (name: string, unit: 'rate' | 'pressure'): string =>
    withUnit(name, alike ? labels[unit] : '');
  const flows = sides.flatMap((side) => darcySummary(side) ?? []);
  const namesOf = (read: (summary: SceneSummary) => string[]): string[] => [
    ...new Set(flows.flatMap(read)),
  ];
  const negligible = ROUND_OFF * Math.min(...flows.map(({ inflow }) => inflow));
  const pressure = pressureName.toLowerCase();

  const ofFlow: [string, Read<number>][] = [
    [named('Flow in', 'rate'), ({ inflow }) => inflow],
    [named('Flow out', 'rate'), ({ outflow }) => outflow],
    ...namesOf(({ flow }) => Object.keys(flow)).map((name): [string, Read<number>] => [
      named(`Out through ${name}`, 'rate'),
      ({ flow }) => (Object.hasOwn(flow, name) ? flow[name] : undefined),
    ]),
    ...namesOf(({ wells }) => wells.map(({ name }) => name)).flatMap((name) =>
      (['rate', 'pressure'] as const).map((key): [string, Read<number>] => [
        named(`Well ${name}, ${key === 'rate' ? key : pressure}`, key),
        ({ wells }) => wells.find((well) => well.name === name)?.[key],
      ]),
    ),
    [named(`Mean ${pressure}`, 'pressure'), (summary) => summary.pressure.mean],
  ];
  const others = new Set(
    sides.flatMap(({ physics }) => physics?.totals.map(({ label }) => label) ?? []),
  );
  const results = [
    ...(flows.length > 0 ? ofFlow : []).map(([name, read]): [string, ReadSide<number>] => [
      name,
      (side) => {
        const summary = darcySummary(side);
        return summary && read(summary);
      },
    ]),
    ...[...others].map((name): [string, ReadSide<number>] => [
      name,
      ({ physics }) => physics?.totals.find(({ label }) => label === name)?.value,
    ]),
  ];
  const reports: [string, (summary: SolvedSide['summary']) => string][] = [
    ['Method', ({ method }) => method],
    ['Status', ({ status }) => status],
    ['Cells', ({ cells }) => formatCount(cells)],
    ['Unknowns', ({ unknowns }) => formatCount(unknowns)],
    ['Iterations', ({ iterations }) => formatCount(iterations)],
    [
      'Mass imbalance',
      ({ massImbalance }) => (massImbalance === undefined ? '–' : formatNumber(massImbalance, 2)),
    ],
  ];

  return (
    <div className="compare-totals">
      <table className="table" aria-label="Totals">
        <Head names={['Total', 'A', 'B', 'B − A']} />
        <tbody>
          {results.map(([name, read], row) => {
            const [first, second] = [a, b].map((side) => side && read(side));
            const wall = Math.abs(first ?? 0) + Math.abs(second ?? 0) <= negligible;
            if (wall && name.startsWith('Out through')) return null;
            const change = alike ? (second ?? NaN) - (first ?? NaN) : NaN;
            return (
              <tr key={row}>
                <th scope="row">{name}</th>
                <Figure value={first} digits={DIGITS} />
                <Figure value={second} digits={DIGITS} />
                <Figure value={change} digits={3} />
              </tr>
            );
          })}
        </tbody>
      </table>
      <table className="table" aria-label="Solves">
        <Head names={['Solve', 'A', 'B']} />
        <tbody>
          {reports.map(([name, read]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{a ? read(a.summary) : '–'}</td>
              <td>{b ? read(b.summary) : '–'}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Head({ names }: { names: string[] }): ReactNode {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th key={name} scope="col">
            {name}
          </th>
        ))}
      </tr>
    </thead>
  );
}

function Figure({ value = NaN, digits }: { value?: number; digits: number }): ReactNode {
  return (
    <td>{Number.isNaN(value) ? '–' : <data value={value}>{formatNumber(value, digits)}</data>}</td>
  );
}
