import { InputError, withPlace } from '../../../core/errors.ts';
import type { OptionSchema, OptionValues } from '../../../core/options.ts';
import { checkFileSize } from '../../../formats/limits.ts';
import { unbalancedLoad } from '../../../linalg/singular.ts';
import {
  defaultEntrants,
  ENTRANT_OPTIONS,
  entrantRefusal,
  MAX_LANES,
  nameEntrant,
  parseEntrant,
} from '../../../methods/race/entrants.ts';
import { race, type RaceSettings } from '../../../methods/race/race.ts';
import { factsOf, SCENE_SYSTEMS, trackOfProblem } from '../../../methods/race/tracks.ts';
import type { RaceResult, Track, TrackFacts } from '../../../methods/race/types.ts';
import { trackOfFiles } from '../../../scene/imports/matrix.ts';
import type { QueryContext } from '../../api.ts';

/** One of the scene's systems, by its id, or the matrix that was last opened. */
export type Source = { readonly system: string } | { readonly file: string };

export interface Survey extends TrackFacts {
  readonly suggested: readonly string[];
  readonly schema: OptionSchema;
  readonly singular: boolean;
  readonly maxLanes: number;
}

let opened: Track | undefined;
let last: { problem: WeakRef<object>; system: string; track: Track } | undefined;
let running: AbortController | undefined;

function trackOf({ problem }: QueryContext, source: Source): Track {
  if ('file' in source) {
    if (!opened) throw new InputError(`${source.file} is no longer open.`);
    return opened;
  }
  const { system } = source;
  if (last?.problem.deref() !== problem || last.system !== system) {
    last = { problem: new WeakRef(problem), system, track: trackOfProblem(problem, system) };
  }
  return last.track;
}

export function systems(): { id: string; label: string }[] {
  return SCENE_SYSTEMS.map(({ id, label }) => ({ id, label }));
}

/** Returns the matrix's title. A faulty file leaves the last one open. */
export async function open(_: QueryContext, files: readonly File[]): Promise<string> {
  for (const { name, size } of files) withPlace(name, () => checkFileSize(size));
  const read = files.map(async (file) => ({
    name: file.name,
    bytes: new Uint8Array(await file.arrayBuffer()),
  }));
  opened = await trackOfFiles(await Promise.all(read));
  return opened.title;
}

export async function survey(context: QueryContext, source: Source): Promise<Survey> {
  const track = trackOf(context, source);
  return {
    ...factsOf(track),
    suggested: await defaultEntrants(track.system),
    schema: ENTRANT_OPTIONS,
    singular: track.system.nullSpace !== undefined,
    maxLanes: MAX_LANES,
  };
}

/** The name of the solver with these options, and why it does not fit, if it does not. */
export async function vet(
  context: QueryContext,
  source: Source,
  options: OptionValues,
): Promise<{ name: string; reason?: string }> {
  const name = nameEntrant(options);
  return {
    name,
    reason: await entrantRefusal(trackOf(context, source).system, parseEntrant(name)),
  };
}

/** Ends any earlier race. An edit of the scene ends this one. */
export function run(
  context: QueryContext,
  source: Source,
  settings: RaceSettings,
  onLane: RaceSettings['onLane'],
): Promise<RaceResult> {
  cancel();
  running = new AbortController();
  const signal = AbortSignal.any([running.signal, context.signal]);
  return race(trackOf(context, source), { ...settings, signal, onLane });
}

export function cancel(): void {
  running?.abort();
}

/** Frees the assembled system of the scene. */
export function leave(): void {
  cancel();
  last = undefined;
}

/** For a lesson. Without `solvers`, the scene's own runs. `delta` pushes the load out of the range. */
export function illustrate(
  { problem, scene, signal }: QueryContext,
  { system, delta, ...settings }: RaceSettings & { system?: string; delta?: number },
): Promise<RaceResult> {
  const track = trackOfProblem(problem, system);
  const { nullSpace } = track.system;
  if (delta && !nullSpace)
    throw new InputError('this figure needs a scene with no fixed pressure.');
  const load = delta && nullSpace ? unbalancedLoad(nullSpace, track.load, delta) : track.load;
  const own = Object.entries(scene.solver?.options ?? {}).filter(
    ([name]) => name in ENTRANT_OPTIONS,
  );
  const solvers = settings.solvers ?? [nameEntrant(Object.fromEntries(own))];
  return race(
    { ...track, load },
    { tolerance: scene.solver?.tolerance, ...settings, solvers, signal },
  );
}
