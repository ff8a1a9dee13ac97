import { expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { checkerboard, smooth } from './estimates.ts';
import { CHECKERBOARD_TABLE, SMOOTH_TABLE } from './tables.ts';

const longest = [
  ...SMOOTH_TABLE.map((series) => ({ table: 1, rowsOf: smooth, series })),
  ...CHECKERBOARD_TABLE.map((series) => ({ table: 2, rowsOf: checkerboard, series })),
].filter(({ series }) => series.ratio === 4);

test.skipIf(!process.env.DARCYLAB_FULL).each(longest)(
  'Table $table is met to its last row with degrees $series.degree and $series.interiorDegree',
  async ({ rowsOf, series }) => {
    const rows = [];
    for await (const row of rowsOf({ full: true, pacer: new Pacer() }, [series], 256))
      rows.push(row);
    expect(rows.filter(({ ok }) => !ok)).toEqual([]);
    expect(rows.at(-1).quantity).toContain('rate');
  },
);
