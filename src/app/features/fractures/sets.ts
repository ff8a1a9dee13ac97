import { create } from 'zustand';
import type { FractureProperties, FractureSet, FracturesSpec } from '../../../scene/types.ts';
import { currentScene, editScene, workerOf } from '../../api.ts';
import {
  domainBox,
  freshName,
  rounded,
  typicalPermeability,
  withoutKeys,
} from '../model/measures.ts';
import type * as Worker from './worker.ts';

export const queries = workerOf<typeof Worker>('fractures');

export const KINDS = [
  { id: 'conduit', label: 'Conduit' },
  { id: 'barrier', label: 'Barrier' },
] as const;
export type Kind = (typeof KINDS)[number]['id'];

/** With an aperture of a thousandth of the domain, this conducts or resists ten times as much. */
const CONTRAST = 1e4;

/** The set that is being edited, and the kind of the next one drawn. */
export const useChosen = create<{ index?: number; kind: Kind }>(() => ({ kind: 'conduit' }));

export function currentSets(): FractureSet[] {
  return currentScene().fractures?.sets ?? [];
}

export function setName(set: FractureSet, index: number): string {
  if (set.name !== undefined) return set.name;
  if ('file' in set) return set.ids ? `${set.file}: ${set.ids.join(', ')}` : set.file;
  if ('group' in set) return set.group;
  return `${'line' in set && set.line[0].length === 3 ? 'channel' : 'fracture'} ${index + 1}`;
}

export function kindOf({ permeability, across = permeability }: FractureProperties): Kind {
  return Number(across) < typicalPermeability() ? 'barrier' : 'conduit';
}

function permeabilityOf(kind: Kind): number {
  return rounded(typicalPermeability() * (kind === 'conduit' ? CONTRAST : 1 / CONTRAST), 1);
}

export function withKind(set: FractureSet, kind: Kind): FractureSet {
  return { ...withoutKeys(set, 'across', 'exchange'), permeability: permeabilityOf(kind) };
}

export function editFractures(changes: Partial<FracturesSpec>): void {
  editScene(({ fractures }) => ({ fractures: { sets: [], ...fractures, ...changes } }));
}

/** A method that was chosen for the rock alone gives way to the automatic one. */
export function addSet(shape: Partial<FractureSet>): number {
  const sets = currentSets();
  const set = {
    ...(!('group' in shape) && { name: freshName('fracture', sets.map(setName)) }),
    aperture: rounded(1e-3 * Math.hypot(...domainBox().size), 1),
    permeability: permeabilityOf(useChosen.getState().kind),
    ...shape,
  } as FractureSet;
  editScene(({ fractures, solver }) => ({
    fractures: { ...fractures, sets: [...sets, set] },
    solver: solver?.method && sets.length === 0 ? withoutKeys(solver, 'method', 'options') : solver,
  }));
  useChosen.setState({ index: sets.length });
  return sets.length;
}

export function replaceSet(index: number, set: FractureSet): void {
  editFractures({ sets: currentSets().with(index, set) });
}

/** Puts a line for each row in place of a table, which then leaves the scene. */
export async function drawTable(file: string): Promise<void> {
  const before = currentSets();
  const sets = await queries.drawnSets(before, file);
  // They were edited meanwhile, or the button was pressed twice.
  if (currentSets() !== before) return;
  useChosen.setState({ index: undefined });
  editScene(({ fractures, files = {} }) => {
    const others = Object.entries(files).filter(([name]) => name !== file);
    return {
      fractures: { ...fractures, sets },
      files: others.length > 0 ? Object.fromEntries(others) : undefined,
    };
  });
}

export function removeSet(index = useChosen.getState().index): void {
  const sets = currentSets();
  if (index === undefined || index >= sets.length) return;
  useChosen.setState({ index: undefined });
  if (sets.length > 1) return editFractures({ sets: sets.toSpliced(index, 1) });
  editScene(({ solver }) => ({
    fractures: undefined,
    solver: solver?.method === 'fractured' ? withoutKeys(solver, 'method', 'options') : solver,
  }));
}
