import { formatCount, formatNumber } from '../../../core/format.ts';
import type { SystemKind } from '../../../methods/inspection/systems.ts';
import type { Part } from '../../../mesh/pick.ts';
import type { Mesh } from '../../../mesh/types.ts';

export const SYSTEMS: readonly { id: SystemKind; label: string }[] = [
  { id: 'saddle', label: 'Saddle point' },
  { id: 'hybrid', label: 'Hybridised' },
  { id: 'schur', label: 'Schur' },
];

export function faceWord({ dimension }: Mesh): string {
  return ['node', 'edge', 'face'][dimension - 1];
}

/** Such as "edge 12". Parts count from 1, and a file's cells keep their labels. */
export function partName(mesh: Mesh, { kind, index }: Part): string {
  if (kind === 'face') return `${faceWord(mesh)} ${index + 1}`;
  return `cell ${mesh.cells.labels?.[index] ?? index + 1}`;
}

export function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** Such as "1,200 edges". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** With a true minus sign. */
export function signed(value: number, digits = 4): string {
  return formatNumber(value, digits).replaceAll('-', '−');
}
