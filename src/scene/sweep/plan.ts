import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { mapCoefficients } from '../map-coefficients.ts';
import { suggest } from '../suggest.ts';
import type { Scene } from '../types.ts';

const MAX_RUNS = 1_000_000;

/** The k-th distinct seed of a scene becomes the run's seed plus k times this. */
const SEED_STRIDE = 2 ** 32;
const SEEDED_KEYS = ['random', 'channels', 'lenses'];

/** Every seed with every combination of the parameters' values. */
export interface SweepPlan {
  readonly seeds?: readonly number[];
  readonly parameters?: Readonly<Record<string, readonly number[]>>;
}

export interface SweepRun {
  /** From 0. The seed varies fastest, then the last parameter. */
  readonly index: number;
  readonly seed?: number;
  readonly parameters: Readonly<Record<string, number>>;
}

export function countRuns({ seeds, parameters = {} }: SweepPlan): number {
  return Object.values(parameters).reduce(
    (count, { length }) => count * length,
    seeds?.length ?? 1,
  );
}

/** Throws unless the plan is of a size to run and every part of it has an effect on the scene. */
export function checkPlan(scene: Scene, plan: SweepPlan): void {
  const known = Object.keys(scene.parameters ?? {});
  const unknown = Object.keys(plan.parameters ?? {}).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `unknown parameter "${unknown}". ${suggest(unknown, known, 'parameters')}`,
    );
  }
  if (plan.seeds && !hasSeeds(scene)) {
    throw new InputError(
      'seeds change nothing: the scene has no random field, channels, lenses or network.',
    );
  }
  const badSeed = plan.seeds?.find(
    (seed) => !Number.isInteger(seed) || seed < 0 || seed >= SEED_STRIDE,
  );
  if (badSeed !== undefined) {
    throw new InputError(`a seed is a whole number from 0 to ${SEED_STRIDE - 1}, not ${badSeed}.`);
  }
  checkRunCount(countRuns(plan));
}

export function checkRunCount(count: number): void {
  if (count < 1) throw new InputError('the sweep has no runs.');
  if (count <= MAX_RUNS) return;
  throw new InputError(
    `the sweep has ${formatCount(count)} runs; the limit is ${formatCount(MAX_RUNS)}.`,
  );
}

/** At least two values from `first` to `last`, in equal steps or in equal ratios. */
export function spacedValues(
  first: number,
  last: number,
  length: number,
  logarithmic = false,
): number[] {
  checkRunCount(length);
  return Array.from({ length }, (_, k) => {
    const share = k / (length - 1);
    const value = logarithmic ? first * (last / first) ** share : first + share * (last - first);
    // Keeps 0.3 from being written as 0.30000000000000004.
    return Number(value.toPrecision(14));
  });
}

export function runAt({ seeds, parameters = {} }: SweepPlan, index: number): SweepRun {
  let stride = countRuns({ seeds, parameters });
  const values = Object.entries(parameters).map(([name, list]) => {
    stride /= list.length;
    return [name, list[Math.floor(index / stride) % list.length]] as const;
  });
  return { index, seed: seeds?.[index % seeds.length], parameters: Object.fromEntries(values) };
}

/** The indices of the runs of shard `part`, from 1, of `parts`. They are dealt out in turn. */
export function shardIndices(plan: SweepPlan, part: number, parts: number): number[] {
  const length = Math.max(0, Math.ceil((countRuns(plan) - part + 1) / parts));
  return Array.from({ length }, (_, k) => part - 1 + k * parts);
}

export function hasSeeds(scene: Scene): boolean {
  let found = false;
  mapSeeds(scene, (seed) => {
    found = true;
    return seed;
  });
  return found;
}

/** Media that share a seed in the scene still do in every run, and the others stay independent. */
export function sceneForRun(scene: Scene, { seed, parameters }: SweepRun): Scene {
  const varied = { ...scene, parameters: { ...scene.parameters, ...parameters } };
  if (seed === undefined) return varied;
  const distinct: number[] = [];
  return mapSeeds(varied, (own) => {
    if (!distinct.includes(own)) distinct.push(own);
    return seed + SEED_STRIDE * distinct.indexOf(own);
  });
}

function mapSeeds(scene: Scene, replace: (seed: number) => number): Scene {
  function visit<T>(spec: T, key?: string): T {
    if (typeof spec !== 'object' || spec === null) return spec;
    if (Array.isArray(spec)) return spec.map((item) => visit(item)) as T;
    const entries = Object.entries(spec).map(([name, value]) => [
      name,
      name === 'seed' && SEEDED_KEYS.includes(key ?? '') ? replace(value) : visit(value, name),
    ]);
    return Object.fromEntries(entries);
  }
  const { mesh } = scene;
  if (!('network' in mesh)) return mapCoefficients(scene, visit);
  const network = { ...mesh.network, seed: replace(mesh.network.seed) };
  return mapCoefficients({ ...scene, mesh: { ...mesh, network } }, visit);
}
