import { formatCount, formatNumber } from '../../../core/format.ts';
import type { IterationCost } from '../../../gpu/benchmark/iteration-costs.ts';
import type { KernelTime } from '../../../gpu/benchmark/kernel-times.ts';
import type { Figures, SolveFigures } from './figures.ts';

/** The first cell of a row names it, and the rest are figures. */
export interface Table {
  readonly title: string;
  readonly note: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** The figures in words, for the page and for Markdown alike. */
export interface Report {
  readonly warning?: string;
  readonly facts: readonly (readonly [string, string])[];
  readonly tables: readonly Table[];
}

const KERNEL_LABELS: Readonly<Record<string, string>> = {
  product: 'Sparse product',
  'step-length': 'Step length',
  advance: 'Update solution and residual',
  smooth: 'Smoothing sweep',
  residual: 'Residual',
  restrict: 'Restriction',
  prolong: 'Prolongation',
  measure: 'Dot products',
  conclude: 'Convergence test',
  turn: 'Update direction',
  cycle: 'Whole V-cycle',
};

export function describeFigures(figures: Figures): Report {
  const { adapter, copy } = figures;
  const facts: [string, string][] = [];
  if (adapter) {
    facts.push(['Adapter', `${adapter.name}${adapter.software ? ' (software)' : ''}`]);
    facts.push(['Kernels timed by', adapter.timestamps ? 'timestamp queries' : "the host's clock"]);
  }
  if (copy) facts.push(['Copy bandwidth', formatBandwidth(copy)]);
  const tables = [kernelTable(figures), iterationTable(figures), solveTable(figures)];
  return {
    warning: warningAbout(figures),
    facts,
    tables: tables.filter(({ rows }) => rows.length > 0),
  };
}

export function toMarkdown({ warning, facts, tables }: Report, browser: string): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const blocks = [
    '## Darcylab benchmark',
    ...(warning ? [`> ${warning}`] : []),
    [...facts, ['Browser', browser]].map(([name, value]) => `- ${name}: ${value}`).join('\n'),
    ...tables.flatMap(({ title, note, header, rows }) => [
      `### ${title}`,
      note,
      [header, header.map((_, k) => (k === 0 ? '---' : '---:')), ...rows].map(line).join('\n'),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function warningAbout({ adapter, unavailable }: Figures): string | undefined {
  if (unavailable) return `WebGPU is not available: ${unavailable}. Only the CPU is measured.`;
  return adapter?.software
    ? 'This is a software adapter: the CPU runs the shaders, and the times say nothing about ' +
        'a graphics card. The counts of bytes and dispatches do carry over.'
    : undefined;
}

function kernelTable({ kernels, copy, unknowns = 0 }: Figures): Table {
  const copyRate = copy ? copy.bytes / copy.seconds : NaN;
  return {
    title: 'Kernels',
    note:
      `One multigrid iteration on ${formatCount(unknowns)} unknowns, at the finest level. ` +
      'An array counts once if it is read and once if it is written. ' +
      'A problem that fits in the cache can beat the copy.',
    header: ['Kernel', 'Dispatches', 'Time', 'Moved', 'Bandwidth', 'Share of copy'],
    rows: kernels.map((time) => [
      KERNEL_LABELS[time.name] ?? time.name,
      String(time.dispatches),
      formatSeconds(time.seconds),
      formatBytes(time.bytes),
      formatBandwidth(time),
      `${Math.round((100 * time.bytes) / time.seconds / copyRate)}%`,
    ]),
  };
}

function iterationTable({ iteration }: Figures): Table {
  const row = (name: string, cost: IterationCost, peer: IterationCost): string[] => [
    name,
    formatSeconds(cost.seconds),
    formatBytes(cost.bytes),
    formatNumber(cost.dispatches, 3),
    formatNumber(cost.readBacks, 2),
    formatSpeed(peer.seconds / cost.seconds),
  ];
  return {
    title: 'One iteration of conjugate gradients',
    note:
      'With the Jacobi preconditioner. The textbook form has compressed rows, one element to a ' +
      'thread in its dot products, and scalars that are read back.',
    header: ['Form', 'Time', 'Moved', 'Dispatches', 'Read-backs', 'Speed'],
    rows: iteration
      ? [
          row('Textbook', iteration.textbook, iteration.textbook),
          row('Darcylab', iteration.tuned, iteration.textbook),
        ]
      : [],
  };
}

function solveTable({ solves }: Figures): Table {
  return {
    title: 'Full solves',
    note:
      'A log-normal medium, to the default tolerance; the median of three. Assembly and the ' +
      'set-up of multigrid are included, and run on the CPU either way.',
    header: ['Problem', 'Cells', 'CPU', 'WebGPU', 'Speed of WebGPU'],
    rows: solves.map(({ label, cells, cpu, gpu }) => [
      label,
      formatCount(cells),
      describeSolve(cpu, 'cpu'),
      gpu ? describeSolve(gpu, 'webgpu') : '–',
      gpu?.backend === 'webgpu' ? formatSpeed(cpu.seconds / gpu.seconds) : '–',
    ]),
  };
}

function describeSolve(solve: SolveFigures, requested: SolveFigures['backend']): string {
  return [
    formatSeconds(solve.seconds),
    `${formatCount(solve.iterations)} iterations`,
    ...(solve.backend === requested ? [] : ['moved to the CPU']),
    ...(solve.status === 'converged' ? [] : ['not converged']),
  ].join(', ');
}

/** In the largest of `units`, each a thousand times the last, that leaves a figure of one or more. */
function withUnit(value: number, units: readonly string[]): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.max(Math.min(Math.floor(Math.log10(rounded) / 3), units.length - 1), 0);
  return `${(rounded / 1000 ** power).toPrecision(3)} ${units[power]}`;
}

function formatSeconds(seconds: number): string {
  return withUnit(1e6 * seconds, ['µs', 'ms', 's']);
}

function formatBytes(bytes: number): string {
  return bytes < 100 ? `${Math.round(bytes)} B` : withUnit(bytes, ['B', 'kB', 'MB', 'GB']);
}

function formatBandwidth({ bytes, seconds }: KernelTime): string {
  return `${formatBytes(bytes / seconds)}/s`;
}

function formatSpeed(ratio: number): string {
  return `${formatNumber(ratio, 2)}×`;
}
