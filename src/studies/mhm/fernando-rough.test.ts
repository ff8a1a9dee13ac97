import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { layerRows } from './fernando-rough.ts';

const DATA = process.env.DARCYLAB_DATA;

test.skipIf(!DATA)('PGMHM converges both ways on the top layer of SPE10', async () => {
  const text = gunzipSync(readFileSync(join(DATA!, 'data/spe10/model2_layer01.csv.gz'))).toString();
  const lines = text.split('\n').filter((line) => /^\d/.test(line));
  const layer = Float64Array.from(lines, (line) => parseFloat(line));
  expect(layer).toHaveLength(60 * 220);
  const rows = [];
  for await (const row of layerRows('SPE10', layer, { full: false, pacer: new Pacer() }))
    rows.push(row);
  expect(rows.filter(({ tolerance }) => tolerance !== null).map(({ ok }) => ok)).toEqual([
    true,
    true,
    true,
  ]);
});
