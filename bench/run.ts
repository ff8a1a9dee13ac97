/** `npm run bench [-- NAME…]`: prints the table of docs/performance.md. */
import { cpus } from 'node:os';
import { formatNumber } from '../src/core/format.ts';
import { directRows } from './direct.ts';
import { dragRows } from './drag.ts';
import { fractureRows } from './fractures.ts';
import { benchGpu } from './gpu.ts';
import type { Row } from './measure.ts';
import { multiscaleRows } from './multiscale.ts';
import { nullSpaceRows } from './null-space.ts';
import { physicsRows } from './physics.ts';
import { readingRows } from './reading.ts';
import { editingRows, growthRows, planeRows, spe10Rows } from './solving.ts';

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  plane: planeRows,
  spe10: spe10Rows,
  direct: directRows,
  'null-space': nullSpaceRows,
  physics: physicsRows,
  growth: growthRows,
  fractures: fractureRows,
  editing: editingRows,
  multiscale: multiscaleRows,
  reading: readingRows,
  drag: dragRows,
  gpu: benchGpu,
};

function formatRow({ work, ours, peer, ratio, atMost }: Row): string {
  const target =
    atMost === undefined
      ? ''
      : `${formatNumber(atMost, 2)}${ratio <= atMost ? '' : ', **missed**'}`;
  return `| ${[work, ours, peer, formatNumber(ratio, 2), target].join(' | ')} |`;
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `No benchmark is called "${unknown}". Known: ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
console.log('| work | ours | against | ratio | at most |\n| --- | --- | --- | --- | --- |');
for (const name of asked.length > 0 ? asked : Object.keys(BENCHMARKS)) {
  for (const row of await BENCHMARKS[name]()) console.log(formatRow(row));
}
