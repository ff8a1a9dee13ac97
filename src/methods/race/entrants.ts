import { InputError, withPlace } from '../../core/errors.ts';
import {
  type OptionSchema,
  type OptionValues,
  relevantOptions,
  resolveOptions,
} from '../../core/options.ts';
import { chooseBackend } from '../../gpu/backend.ts';
import type { LinearSystem } from '../../linalg/linear-system.ts';
import { PRECONDITIONERS } from '../../linalg/preconditioners.ts';
import { SYSTEM_OPTIONS } from '../../linalg/solve-linear.ts';
import { refusal } from '../../linalg/solver-choice.ts';
import { SOLVERS } from '../../linalg/solvers.ts';
import { networkRunsOnGpu } from '../network/solve.ts';

/** As many as the plots have colours. */
export const MAX_LANES = 8;

/** The quick ones first, so that a long race has something to show at once. */
const FAVOURITES = [
  'cg+multigrid',
  'cg+multigrid,backend=webgpu',
  'refinement+direct',
  'cg+mic',
  'cg+fep',
  'cg+ic',
  'cg+jacobi',
];

export const ENTRANT_OPTIONS: OptionSchema = {
  ...SYSTEM_OPTIONS,
  backend: {
    kind: 'choice',
    label: 'Runs on',
    description: 'Where the iterations run.',
    choices: [
      { id: 'cpu', label: 'CPU' },
      { id: 'webgpu', label: 'WebGPU' },
    ],
    default: 'cpu',
  },
};

/** Reads `[ITERATION+]PRECONDITIONER[,OPTION=VALUE…]`, and fills in the defaults. */
export function parseEntrant(text: string): OptionValues {
  return withPlace(`the solver "${text}"`, () => {
    const [pair, ...settings] = text.split(',').map((part) => part.trim());
    const names = pair.split('+');
    if (names.length > 2) throw new InputError('write it as ITERATION+PRECONDITIONER.');
    const given = settings.map((setting) => {
      const [name, value, ...rest] = setting.split('=');
      if (!value || rest.length > 0) throw new InputError(`write "${setting}" as OPTION=VALUE.`);
      return [name, Number.isNaN(Number(value)) ? value : Number(value)];
    });
    const [preconditioner, iteration = SOLVERS[0].id] = names.reverse();
    return resolveOptions(ENTRANT_OPTIONS, {
      iteration,
      preconditioner,
      ...Object.fromEntries(given),
    });
  });
}

/** The shortest text that `parseEntrant` reads as the same solver. */
export function nameEntrant(given: OptionValues): string {
  const { iteration, preconditioner, ...rest } = resolveOptions(ENTRANT_OPTIONS, given);
  const settings = relevantOptions(ENTRANT_OPTIONS, given)
    .filter(([name, spec]) => name in rest && rest[name] !== spec.default)
    .map(([name]) => `${name}=${rest[name]}`);
  return [`${iteration}+${preconditioner}`, ...settings].join(',');
}

/** Why this solver cannot run on this system and this machine, if it cannot. */
export async function entrantRefusal(
  system: LinearSystem,
  options: OptionValues,
): Promise<string | undefined> {
  const reason = refusal(system, options);
  if (reason || options.backend === 'cpu') return reason;
  if (!networkRunsOnGpu(options) || system.nullSpace) {
    return 'WebGPU runs only "cg" on the residual, with "multigrid" or "jacobi", on a regular matrix.';
  }
  const backend = await chooseBackend('webgpu', system.size);
  return backend.accelerator ? undefined : backend.reason;
}

/** A line-up that fits: the usual rivals on a definite system, and else each iteration's first. */
export async function defaultEntrants(system: LinearSystem): Promise<string[]> {
  const fitting = async (names: readonly string[]): Promise<string[]> => {
    const reasons = await Promise.all(
      names.map((name) => entrantRefusal(system, parseEntrant(name))),
    );
    return names.filter((_, k) => reasons[k] === undefined);
  };
  if (system.kind === 'definite') return fitting(FAVOURITES);
  // Any preconditioner is better than none, and the direct solver is a rival of its own.
  const iterative = PRECONDITIONERS.filter(({ kind }) => kind !== 'exact').reverse();
  const names: string[] = [];
  for (const { id } of SOLVERS) {
    const [first] = await fitting(iterative.map((preconditioner) => `${id}+${preconditioner.id}`));
    if (first) names.push(first);
  }
  return [...names.slice(0, MAX_LANES - 1), 'refinement+direct'];
}
