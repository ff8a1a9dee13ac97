import { choiceOption, type OptionSchema, type OptionSpec } from '../../core/options.ts';
import type { Mesh } from '../../mesh/types.ts';

/** An option that is a whole number. The local problems that it does not change stay in memory. */
export function wholeNumber(
  label: string,
  description: string,
  [min, max]: readonly [number, number],
  value: number,
): OptionSpec {
  const range = { min, max, integer: true, default: value };
  return { kind: 'number', label, description, ...range, keepsMemory: true };
}

/** The same for a choice. The first is the default. */
export function choice(
  label: string,
  description: string,
  labels: Record<string, string>,
): OptionSpec {
  return { ...choiceOption(label, description, labels), keepsMemory: true };
}

/** How every multiscale method groups the user's cells: see `partitionFor`. */
export const MACRO_OPTIONS: OptionSchema = {
  macroCells: {
    kind: 'choice',
    label: 'Macro cells',
    description: 'How the cells of the mesh are grouped into the coarse cells.',
    choices: [
      { id: 'boxes', label: 'Boxes' },
      { id: 'triangles', label: 'Triangles' },
      { id: 'ells', label: 'L-shapes' },
      { id: 'regions', label: 'Regions of the mesh' },
      { id: 'cells', label: 'Every cell' },
    ],
    default: 'boxes',
    keepsMemory: true,
  },
  boxes: {
    ...wholeNumber(
      'Boxes across',
      'Along the longest side; the other sides get as many as keep the boxes square.',
      [1, 512],
      8,
    ),
    when: { option: 'macroCells', among: ['boxes', 'triangles', 'ells'] },
  },
};

export const WORKERS_OPTION: OptionSchema = {
  workers: wholeNumber(
    'Worker threads',
    'For the local problems. 0 uses none; -1 uses all cores when the work is worth it.',
    [-1, 64],
    -1,
  ),
};

/** True, or why a mesh has no macro cells. */
export function acceptsMacroCells({ mesh }: { readonly mesh: Mesh }): true | string {
  const fills = mesh.dimension > 1 && mesh.axes.length === mesh.dimension;
  return fills || 'it needs a plane or solid mesh, not lines or a surface in space';
}
