import { create } from 'zustand';
import { InputError } from '../../../core/errors.ts';
import { checkPlan, hasSeeds, spacedValues, type SweepPlan } from '../../../scene/sweep/plan.ts';
import type { Scene } from '../../../scene/types.ts';

export const MOST_RUNS = 10_000;

export interface Variation {
  readonly first: number;
  readonly last: number;
  readonly steps: number;
  readonly logarithmic: boolean;
}

export interface Settings {
  readonly seeded: boolean;
  readonly seedCount: number;
  readonly firstSeed: number;
  /** By the parameter's name. Absent until the user chooses. */
  readonly variations?: Readonly<Record<string, Variation>>;
}

export const useSettings = create<Settings>(() => ({ seeded: true, seedCount: 50, firstSeed: 1 }));

/** Over the parameter's slider, or else from half its value to twice. */
export function defaultVariation(scene: Scene, name: string): Variation {
  const parameter = scene.parameters?.[name] ?? 0;
  const [first, last] =
    typeof parameter === 'number'
      ? [parameter / 2, 2 * parameter || 1]
      : [parameter.min, parameter.max];
  return { first, last, steps: 9, logarithmic: first > 0 && last / first >= 100 };
}

/** Those that the scene has parameters for. With nothing random, its first is varied at once. */
export function variationsFor(scene: Scene, { variations }: Settings): Record<string, Variation> {
  const names = Object.keys(scene.parameters ?? {});
  const kept = Object.entries(variations ?? {}).filter(([name]) => names.includes(name));
  if (kept.length > 0 || hasSeeds(scene)) return Object.fromEntries(kept);
  return Object.fromEntries(names.slice(0, 1).map((name) => [name, defaultVariation(scene, name)]));
}

export function planFor(scene: Scene, settings: Settings): SweepPlan {
  const { seeded, seedCount, firstSeed } = settings;
  const variations = Object.entries(variationsFor(scene, settings));
  const seeds =
    seeded && hasSeeds(scene)
      ? Array.from({ length: seedCount }, (_, k) => firstSeed + k)
      : undefined;
  if (!seeds && variations.length === 0) throw new InputError('Choose something to vary.');
  const runs = variations.reduce((count, [, { steps }]) => count * steps, seeds?.length ?? 1);
  if (runs > MOST_RUNS) {
    throw new InputError(`That is more than ${MOST_RUNS} runs. For so many, use darcylab sweep.`);
  }
  const lists = variations.map(([name, { first, last, steps, logarithmic }]) => {
    if (first === last) throw new InputError(`${name}: the two ends must differ.`);
    if (logarithmic && !(last / first > 0)) {
      throw new InputError(`${name}: equal ratios need two ends of one sign.`);
    }
    return [name, spacedValues(first, last, steps, logarithmic)];
  });
  const plan = { seeds, parameters: Object.fromEntries(lists) };
  checkPlan(scene, plan);
  return plan;
}
