import { expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { oscillatoryWell } from './well.ts';

test.skipIf(!process.env.DARCYLAB_FULL)(
  'the oscillatory well draws nearer to the solution on 16,384 hexahedra at each level',
  async () => {
    const rows = [];
    for await (const row of oscillatoryWell({ full: true, pacer: new Pacer() }, 3)) rows.push(row);
    expect(rows.map(({ ok }) => ok)).toEqual([true, true, true]);
  },
  1_200_000,
);
