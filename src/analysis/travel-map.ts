import { Pacer } from '../core/pacer.ts';
import { REFERENCE_CENTROIDS } from '../mesh/geometry.ts';
import { Destinations } from './streamlines/destinations.ts';
import { type Direction, Tracer } from './streamlines/tracer.ts';
import type { Flow } from './types.ts';

/** Cell crossings to spend on a map before lines start to share their tails. */
const DEFAULT_BUDGET = 3e6;
const MIN_CROSSINGS = 4;
/** Cells are visited in this many interleaved passes, so that finished ones are soon everywhere. */
const PASSES = 61;
const LINES_PER_CHECKPOINT = 64;

export interface TravelMap {
  /** From each cell's centre to where its streamline ends; NaN if it stagnates or circles. */
  readonly times: Float64Array;
  /** Where that is, as an index in `names`; -1 if nowhere. */
  readonly zones: Int32Array;
  readonly names: readonly string[];
  /** False if, to save work, some lines took their remainder from a cell that they passed. */
  readonly exact: boolean;
}

/**
 * Traces a line from the centre of every cell. Forward, the zones are capture zones and the times
 * are those still to go; backward, they are the water's origin and its time of flight.
 */
export async function travelMap(
  flow: Flow,
  direction: Direction,
  { pacer = new Pacer(), budget = DEFAULT_BUDGET } = {},
): Promise<TravelMap> {
  const { cellCount, cells } = flow.problem.mesh;
  const tracer = new Tracer(flow);
  const destinations = new Destinations(flow, direction);
  const times = new Float64Array(cellCount).fill(NaN);
  const zones = new Int32Array(cellCount).fill(-1);
  const ownCrossings = Math.max(MIN_CROSSINGS, budget / cellCount);
  const seed = { cell: 0, local: REFERENCE_CENTROIDS[0] };
  let exact = true;

  const traceFrom = (cell: number): void => {
    seed.cell = cell;
    seed.local = REFERENCE_CENTROIDS[cells.shapes[cell]];
    tracer.start(seed, direction);
    for (let crossings = 0; !tracer.ending; crossings++) {
      const { cell: passed, elapsed: entered } = tracer;
      tracer.step();
      if (tracer.ending || crossings < ownCrossings || zones[passed] < 0) continue;
      times[cell] = (entered + tracer.elapsed) / 2 + times[passed];
      zones[cell] = zones[passed];
      exact = false;
      return;
    }
    zones[cell] = destinations.of(tracer);
    if (zones[cell] >= 0) times[cell] = tracer.elapsed;
  };

  for (let pass = 0, lines = 0; pass < PASSES; pass++) {
    for (let cell = pass; cell < cellCount; cell += PASSES) {
      if (lines++ % LINES_PER_CHECKPOINT === 0) await pacer.checkpoint();
      traceFrom(cell);
    }
  }
  return { times, zones, names: destinations.names, exact };
}
