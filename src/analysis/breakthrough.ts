import { Pacer } from '../core/pacer.ts';
import { Destinations } from './streamlines/destinations.ts';
import { equalFluxSeeds } from './streamlines/seeds.ts';
import { Tracer } from './streamlines/tracer.ts';
import { poreVolume } from './supply.ts';
import type { Flow } from './types.ts';

/** When a tracer that enters with all the inflow from time 0 comes out again, by advection alone. */
export interface Breakthrough {
  /** Each line carries 1 / `lineCount` of the flow. */
  readonly lineCount: number;
  /** The arrival times of the lines that reach each outlet, in rising order. */
  readonly outlets: readonly { readonly name: string; readonly arrivals: Float64Array }[];
  /** Pore volume over flow rate: the mean arrival time, if the flow sweeps every pore. */
  readonly turnoverTime: number;
}

export async function breakthrough(
  flow: Flow,
  lineCount = 1000,
  pacer = new Pacer(),
): Promise<Breakthrough> {
  const seeds = equalFluxSeeds(flow, lineCount);
  const tracer = new Tracer(flow);
  const destinations = new Destinations(flow, 'forward');
  const arrivals = destinations.names.map((): number[] => []);
  for (const seed of seeds) {
    await pacer.checkpoint();
    tracer.start(seed, 'forward');
    while (!tracer.ending) tracer.step();
    arrivals[destinations.of(tracer)]?.push(tracer.elapsed);
  }
  return {
    lineCount,
    outlets: destinations.names
      .map((name, k) => ({ name, arrivals: Float64Array.from(arrivals[k]).sort() }))
      .filter((outlet) => outlet.arrivals.length > 0),
    turnoverTime: poreVolume(flow) / (lineCount * (seeds[0]?.flow ?? 0)),
  };
}
