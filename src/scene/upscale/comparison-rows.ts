import type { Scene } from '../types.ts';
import type { FlowComparison } from './types.ts';

/** A boundary that passes less than this share of the inflow, on balance, is a wall. */
const ROUND_OFF = 1e-9;

export interface ComparisonRow {
  readonly name: string;
  readonly fine: number;
  readonly coarse: number;
}

/** What both scenes report: totals, the coarse scene's conditions, and what each well leaves free. */
export function comparisonRows(
  { fine, coarse }: FlowComparison,
  { boundary = {} }: Scene,
): ComparisonRow[] {
  const open = Object.keys(boundary).filter(
    (name) => Math.abs(fine.flow[name]) > ROUND_OFF * fine.inflow,
  );
  return [
    { name: 'Flow out', fine: fine.outflow, coarse: coarse.outflow },
    ...open.map((name) => ({
      name: `Out through ${name}`,
      fine: fine.flow[name],
      coarse: coarse.flow[name],
    })),
    ...fine.wells.map((well, k) => {
      const key = well.pressure === coarse.wells[k].pressure ? 'rate' : 'pressure';
      return { name: `Well ${well.name}, ${key}`, fine: well[key], coarse: coarse.wells[k][key] };
    }),
    { name: 'Mean pressure', fine: fine.pressure.mean, coarse: coarse.pressure.mean },
  ];
}
