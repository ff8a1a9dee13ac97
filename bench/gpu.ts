import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from '../e2e/support/chromium.ts';
import { formatCount, formatNumber } from '../src/core/format.ts';
import type { IterationCost } from '../src/gpu/benchmark/iteration-costs.ts';
import type { Scene } from '../src/scene/types.ts';
import { loadInPage, type RemoteModule } from './gpu-browser.ts';
import type * as InPage from './gpu-page.ts';
import type { Row } from './measure.ts';

const BOXES = 256;
const RACE_ITERATIONS = 20;

const lenses = (k: number): string => `sin(25*x)*sin(25*y) > 0.4 && abs(x - 0.5) < 0.4 ? ${k} : 1`;

const MEDIA: Readonly<Record<string, Scene['permeability']>> = {
  'lenses of 1e6': lenses(1e6),
  'barriers of 1e-6': lenses(1e-6),
  'log-normal, σ = 2': { random: { seed: 1, variance: 4, length: 0.02 } },
};

/** Runs the WGSL kernels on SwiftShader, whatever the machine has: the targets are set for it. */
export async function benchGpu(): Promise<Row[]> {
  const browser = await chromium.launch(launchOptions(true));
  try {
    const entry = join(import.meta.dirname, 'gpu-page.ts');
    const call = await loadInPage<typeof InPage>(await browser.newPage(), entry);
    return [await iterationRow(call), ...(await multigridRows(call))];
  } finally {
    await browser.close();
  }
}

async function iterationRow(call: RemoteModule<typeof InPage>): Promise<Row> {
  const { tuned, textbook, adapter, unknowns } = await call(
    'iterationCosts',
    BOXES,
    RACE_ITERATIONS,
  );
  return {
    work: `WGSL CG iteration, ${formatCount(unknowns)} unknowns, on ${adapter.name}`,
    ours: describeCost(tuned),
    peer: `textbook: ${describeCost(textbook)}`,
    ratio: tuned.seconds / textbook.seconds,
    atMost: 1 / 3,
  };
}

function describeCost({ seconds, bytes, dispatches, readBacks }: IterationCost): string {
  return [
    `${formatNumber(1000 * seconds, 3)} ms`,
    `${formatNumber(bytes / 1e6, 3)} MB`,
    `${formatNumber(dispatches, 2)} dispatches`,
    `${formatNumber(readBacks, 2)} read-backs`,
  ].join(', ');
}

async function multigridRows(call: RemoteModule<typeof InPage>): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [medium, permeability] of Object.entries(MEDIA)) {
    const scene: Scene = {
      version: 1,
      mesh: { grid: [BOXES, BOXES], size: [1, 1], cell: 'triangle' },
      permeability,
      boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    };
    for (const method of ['stream-function', 'hybrid']) {
      const { cpu, gpu } = await call('iterationCounts', scene, method);
      rows.push({
        work: `WebGPU multigrid, ${formatCount(2 * BOXES ** 2)} triangles, ${medium}, ${method}`,
        ours: Number.isFinite(gpu) ? `${gpu} iterations, no CPU finish` : 'not finished on WebGPU',
        peer: `CPU: ${cpu} iterations`,
        ratio: gpu / cpu,
        atMost: 2,
      });
    }
  }
  return rows;
}
