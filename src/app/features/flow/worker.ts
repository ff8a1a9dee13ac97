import { type Breakthrough, breakthrough } from '../../../analysis/breakthrough.ts';
import {
  type EffectivePermeability,
  effectivePermeability,
} from '../../../analysis/effective-permeability.ts';
import { pointSampler } from '../../../analysis/point-sampler.ts';
import { probe, type Reading } from '../../../analysis/probe.ts';
import { sectionProfile } from '../../../analysis/section.ts';
import { Destinations } from '../../../analysis/streamlines/destinations.ts';
import { fieldLines } from '../../../analysis/streamlines/field-lines.ts';
import { equalFluxSeeds, seedAt } from '../../../analysis/streamlines/seeds.ts';
import { type Direction, Tracer } from '../../../analysis/streamlines/tracer.ts';
import { type TravelMap, travelMap } from '../../../analysis/travel-map.ts';
import type { Flow, Profile, Streamline } from '../../../analysis/types.ts';
import { CancelledError } from '../../../core/errors.ts';
import { Pacer } from '../../../core/pacer.ts';
import type { Field } from '../../../view/fields.ts';
import { type FlowNet, flowNet } from '../../../view/tracing/flow-net.ts';
import { releaseParticles, type Swarm } from '../../../view/tracing/particles.ts';
import { unitBoxOf } from '../../../view/tracing/unit-box.ts';
import type { QueryContext } from '../../api.ts';
import { ruling } from '../../solver/worker/boundary-pieces.ts';
import type { Place, Trace } from './settings.ts';

const PARTICLE_LINES = 360;
const OWN_PARTICLE_LINES = 80;
const PARTICLES = 1300;
/** A map's colours span all its times but this share at either end, where they have no bound. */
const OUTLIERS = 0.02;
const RANGE_SAMPLES = 5000;

export interface TracedLine extends Streamline {
  readonly direction: Direction;
  /** The well or boundary where it ends, if it gets to one. */
  readonly destination?: string;
}

/** The newest context with fields: during a drag, that of an earlier edit. */
function newest(context: QueryContext): QueryContext {
  return context.fields || context.physics?.solution ? context : (context.pictured ?? context);
}

/** With K in the scene's own units, to be shown. */
function flowOf(context: QueryContext): Flow {
  const { scene, built, problem, fields, physics } = newest(context);
  if (!fields) throw new CancelledError();
  const ownFlow = physics && !physics.problem.darcy;
  // Of the names that a face has, outlets go by those that the scene sets conditions on.
  const conditions = ruling(scene, built).keys;

  const namedBoundaries = problem.namedBoundaries.filter(
    ({ name }) => conditions.includes(name) || conditions.includes('all'),
  );
  return {
    problem: { ...problem, namedBoundaries, permeability: built.permeability },
    fields,
    porosity: ownFlow ? undefined : built.porosity,
    wells: (ownFlow ? [] : built.wells).map(({ name, cells }) => ({
      name,
      members: Int32Array.from(cells),
    })),
  };
}

async function traceAll(
  flow: Flow,
  count: number,
  direction: Direction,
  signal: AbortSignal,
): Promise<Streamline[]> {
  const pacer = new Pacer(signal);
  const tracer = new Tracer(flow);
  const lines: Streamline[] = [];
  for (const seed of equalFluxSeeds(flow, count, direction)) {
    await pacer.checkpoint();
    lines.push(tracer.trace(seed, direction));
  }
  return lines;
}

/** Those of a velocity that is not Darcy's, if the physics has one. */
function ownLines(context: QueryContext, count: number): Streamline[] | undefined {
  const { problem, solution, pictures } = newest(context).physics ?? {};
  const spec = pictures?.withRole('flow');
  if (!problem || problem.darcy || !solution || !spec) return undefined;
  return fieldLines(problem.mesh, pointSampler(problem.mesh, solution.fields[spec.id]), count);
}

export async function streamlines(
  context: QueryContext,
  count: number,
  direction: Direction,
): Promise<Streamline[]> {
  return ownLines(context, count) ?? traceAll(flowOf(context), count, direction, context.signal);
}

export async function particles(context: QueryContext): Promise<Swarm> {
  const lines =
    ownLines(context, OWN_PARTICLE_LINES) ??
    (await traceAll(flowOf(context), PARTICLE_LINES, 'forward', context.signal));
  return releaseParticles(lines, unitBoxOf(context.problem.mesh.bounds), PARTICLES);
}

/** For each trace its lines: one, two, or none if it starts outside the mesh. */
export function tracedLines(context: QueryContext, traces: readonly Trace[]): TracedLine[][] {
  const flow = flowOf(context);
  const tracer = new Tracer(flow);
  const places = {
    forward: new Destinations(flow, 'forward'),
    backward: new Destinations(flow, 'backward'),
  };
  return traces.map(({ at, direction: wanted }) => {
    const seed = seedAt(flow.problem.mesh, at);
    if (!seed) return [];
    return (wanted === 'both' ? (['backward', 'forward'] as const) : [wanted]).map((direction) => {
      const line = tracer.trace(seed, direction);
      return {
        ...line,
        direction,
        destination: places[direction].names[places[direction].of(tracer)],
      };
    });
  });
}

export function net(context: QueryContext, drops: number): FlowNet | string {
  return flowNet({ ...flowOf(context), problem: newest(context).problem }, drops);
}

export function reading(context: QueryContext, at: Place, reach?: number): Reading | undefined {
  return probe(flowOf(context), at, reach);
}

export function profile(context: QueryContext, from: Place, to: Place): Profile {
  return sectionProfile(flowOf(context), from, to);
}

export function arrivals(context: QueryContext): Promise<Breakthrough> {
  return breakthrough(flowOf(context), undefined, new Pacer(context.signal));
}

export function upscaling(context: QueryContext): EffectivePermeability {
  const { problem, fields } = flowOf(context);
  const { mobility } = newest(context).built.units;
  return effectivePermeability(
    problem,
    fields.flux.map((flux) => flux / mobility),
    fields.stored !== undefined,
    fields.layers?.map((layer) => layer.flux.map((flux) => flux / mobility)),
  );
}

function mapOf(context: QueryContext, direction: Direction): Promise<TravelMap> {
  return travelMap(flowOf(context), direction, { pacer: new Pacer(context.signal) });
}

function caveatOf({ exact }: TravelMap): string | undefined {
  return exact ? undefined : 'Approximate on a mesh this fine: paths may be off by a cell.';
}

export async function travelTimes(context: QueryContext, direction: Direction): Promise<Field> {
  const map = await mapOf(context, direction);
  const { times } = map;
  const stride = Math.ceil(times.length / RANGE_SAMPLES);
  const sample = times.filter((time, cell) => cell % stride === 0 && time > 0).sort();
  if (sample.length === 0) return { values: times };
  const skipped = Math.floor(OUTLIERS * sample.length);
  const range = [sample[skipped], sample[sample.length - 1 - skipped]] as const;
  // A cell where lines start has the time 0, which a logarithmic scale would leave blank.
  const values = times.map((time) => Math.max(time, sample[0]));
  return { values, scale: 'log', range, caveat: caveatOf(map) };
}

export async function zones(context: QueryContext, direction: Direction): Promise<Field> {
  const map = await mapOf(context, direction);
  const reached = [...new Set(map.zones)].filter((zone) => zone >= 0).sort((a, b) => b - a);
  const places = new Map(reached.map((zone, k) => [zone, k]));
  return {
    values: Float32Array.from(map.zones, (zone) => places.get(zone) ?? NaN),
    // Each zone takes the middle of its share of the colour map, whose ends would glare.
    range: [-0.5, Math.max(1, reached.length) - 0.5],
    categories: reached.map((zone) => map.names[zone]),
    caveat: caveatOf(map),
  };
}
