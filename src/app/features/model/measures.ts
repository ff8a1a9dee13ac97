import { type Units, unitsOf } from '../../../scene/units.ts';
import { currentModel, useScene } from '../../api.ts';

export function useUnits(): Units {
  return unitsOf({ units: useScene((scene) => scene.units) });
}

export function rounded(value: number, digits = 2): number {
  return Number(value.toPrecision(digits));
}

/** The box round the mesh: one number for each of its axes. */
export function domainBox(): { min: number[]; size: number[] } {
  const mesh = currentModel()?.mesh;
  if (!mesh) return { min: [0, 0], size: [1, 1] };
  const { min, max } = mesh.bounds;
  return {
    min: mesh.axes.map((axis) => min[axis]),
    size: mesh.axes.map((axis) => max[axis] - min[axis]),
  };
}

export function axisNames(): string[] {
  return (currentModel()?.mesh.axes ?? [0, 1]).map((axis) => 'xyz'[axis]);
}

/** A round permeability in the middle of the rock's range. */
export function typicalPermeability(): number {
  const [low, high] = currentModel()?.permeabilityRange ?? [1, 1];
  return low === high ? rounded(low, 8) : rounded(Math.sqrt(low) * Math.sqrt(high), 1);
}

/** The first of "stem 1", "stem 2", … that is not taken. */
export function freshName(stem: string, taken: readonly (string | undefined)[]): string {
  let count = 1;
  while (taken.includes(`${stem} ${count}`)) count++;
  return `${stem} ${count}`;
}

/** What is wrong with a new name, if anything. */
export function nameFault(
  name: string,
  taken: readonly (string | undefined)[],
): string | undefined {
  if (name.trim() === '') return 'Enter a name.';
  return taken.includes(name.trim()) ? 'That name is taken.' : undefined;
}

/** The record with one key renamed, in its old place. */
export function renameKey<T>(
  record: Record<string, T>,
  from: string,
  to: string,
): Record<string, T> {
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key === from ? to : key, value]),
  );
}

export function withoutKeys<T extends object>(record: T, ...keys: string[]): T {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key))) as T;
}
