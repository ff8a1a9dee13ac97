import { formatCount, formatNumber } from '../../core/format.ts';
import type { Lane, TrackFacts } from './types.ts';

export const LANE_HEADINGS = [
  'Solver',
  'Outcome',
  'Iterations',
  'Set-up, ms',
  'Iterating, ms',
  'Memory, MB',
  'Residual',
  'True error',
];

const OUTCOMES: Record<Lane['status'], string> = {
  running: 'running',
  converged: 'converged',
  stalled: 'stalled',
  'iteration-limit': 'hit the limit',
  breakdown: 'broke down',
  refused: 'does not fit',
};

/** The text under each of `LANE_HEADINGS`. */
export function laneCells(lane: Lane): string[] {
  const { solver, status, iterations, seconds, bytes, residual, error, history } = lane;
  const figures = [
    formatCount(iterations),
    formatNumber(1000 * seconds.setUp, 3),
    formatNumber(1000 * seconds.iterate, 3),
    formatNumber(bytes / 1e6, 2),
    ...[residual, error].map((value) => (value === null ? '' : formatNumber(value, 2))),
  ];
  return [solver, OUTCOMES[status], ...figures.map((text) => (history.length > 0 ? text : ''))];
}

export function describeTrack({ title, unknowns, entries, kind }: TrackFacts): string {
  return `${title}: ${formatCount(unknowns)} unknowns, ${formatCount(entries)} entries, ${kind}.`;
}
