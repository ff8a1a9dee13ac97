/** The cost of a random network for each unknown, as it grows tenfold at the same density. */
import { formatCount, formatNumber } from '../src/core/format.ts';
import { contestant } from './bundle.ts';
import type { NetworkTiming } from './contestants/fractures.ts';
import { race, type Row } from './measure.ts';

export async function fractureRows(): Promise<Row[]> {
  return [...(await growthRows('alone')), ...(await growthRows('in rock'))];
}

async function growthRows(kind: 'alone' | 'in rock'): Promise<Row[]> {
  const solve = await contestant<NetworkTiming>('fractures.ts');
  const [large, small] = race(3, [() => solve('1000', kind), () => solve('100', kind)]);
  const row = (
    what: string,
    share: (run: NetworkTiming) => number,
    unit: string,
    atMost?: number,
  ): Row => ({
    work: `1,000 against 100 fractures ${kind} (${formatCount(large.unknowns)} and ${formatCount(small.unknowns)} unknowns): ${what}`,
    ours: formatNumber(share(large), 3) + unit,
    peer: formatNumber(share(small), 3) + unit,
    ratio: share(large) / share(small),
    atMost,
  });
  return [
    row('time per unknown', (run) => (1e6 * run.seconds) / run.unknowns, ' µs', 2),
    row('memory per unknown', (run) => run.bytes / run.unknowns, ' B', 2),
    row('iterations', (run) => run.iterations, ''),
  ];
}
