import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { solveTightly } from '../solve-scene.ts';
import { adaptiveRows, CHANNELS } from './adaptive.ts';

const { DARCYLAB_DATA: data, DARCYLAB_FULL: full } = process.env;

test.runIf(data && full)("the paper's adaptation pays on layer 36 of SPE10", async () => {
  const layer = readFileSync(`${data}/data/spe10/model2_layer36.csv.gz`, 'base64');
  const fine = await solveTightly({
    ...CHANNELS,
    permeability: { file: 'layer.csv.gz' },
    files: { 'layer.csv.gz': layer },
    solver: { method: 'rt2', tolerance: 1e-8 },
  });
  const rows = [];
  for await (const row of adaptiveRows(fine, 9559, { full: true, pacer: new Pacer() }))
    rows.push(row);
  expect(rows.filter(({ bound }) => bound)).toHaveLength(3);
  expect(rows.filter(({ ok }) => !ok)).toEqual([]);
});
