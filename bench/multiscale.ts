/** MHM against itself: two workers against one, and a dab of the brush against a whole solve. */
import { formatCount, formatNumber } from '../src/core/format.ts';
import { contestant } from './bundle.ts';
import type { MultiscaleTiming } from './contestants/multiscale.ts';
import type { Row } from './measure.ts';
import { roughGrid } from './scenes.ts';

export async function multiscaleRows(n = 256): Promise<Row[]> {
  const run = await contestant<MultiscaleTiming>('multiscale.ts', { threads: true });
  const { cells, one, two, full, dab } = run(roughGrid(n));
  const what = `MHM, 256 macro cells, P3 on ${formatCount(cells)} triangles`;
  const seconds = (time: number): string => `${formatNumber(time, 3)} s`;
  return [
    {
      work: `${what}: local stage on two workers`,
      ours: seconds(two),
      peer: `one worker ${seconds(one)}`,
      ratio: two / one,
      atMost: 1 / 1.6,
    },
    {
      work: `${what}: a dab in one of them`,
      ours: seconds(dab),
      peer: `a full solve ${seconds(full)}`,
      ratio: dab / full,
      atMost: 0.2,
    },
  ];
}
