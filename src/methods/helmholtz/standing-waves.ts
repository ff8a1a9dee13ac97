import { SparseBuilder } from '../../linalg/sparse.ts';
import { forEachPatch } from '../mhm/engine/traces.ts';
import { LOAD_RESPONSE, type LocalJob, type LocalSystem } from '../mhm/engine/types.ts';
import type { MediumSpace } from '../nodal/space.ts';
import type { WaveData } from './local.ts';

const ROUNDING = 1e-9;

/** The whole side of a box on which one constant multiplier lives. */
interface Side {
  readonly axis: number;
  /** The coordinate of the side opposite. */
  readonly far: number;
  /** s ψ. */
  readonly outflow: number;
  area: number;
}

/**
 * The one-level method in closed form. In a uniform box without sources or absorption, a constant
 * outflow q through one side raises the wave q ρ cos(k t) / (k sin k L), at the distance t from the
 * side opposite. That is the lowest discontinuous enrichment method. Nothing for any other cell.
 */
export function standingWaves(
  space: MediumSpace,
  job: LocalJob<WaveData>,
): LocalSystem | undefined {
  const { omega, lightness, softness, layers, damping, admittances, load, traceLoad } = job.data;
  const uniform = [lightness, softness].every((values) => values.every((x) => x === values[0]));
  const quiet = !layers && !damping && !admittances.some(Boolean) && !load.some(Boolean);
  const sides = uniform && quiet && wholeSides(job);
  if (!sides) return undefined;
  const { min, max } = job.mesh.bounds;
  const k = omega * Math.sqrt(softness[0] / lightness[0]);
  const phase = ({ axis }: Side): number => k * (max[axis] - min[axis]);
  if (sides.some((side) => Math.abs(Math.sin(phase(side))) < ROUNDING)) return undefined;
  const amplitude = (side: Side): number =>
    side.outflow / (lightness[0] * k * Math.sin(phase(side)));

  const direct = new Float64Array(2 * sides.length ** 2);
  sides.forEach((seen, i) =>
    sides.forEach((side, j) => {
      const facing = seen === side ? Math.cos(phase(side)) : 1;
      const mean = seen.axis === side.axis ? facing : Math.sin(phase(side)) / phase(side);
      direct[2 * (i * sides.length + j)] = seen.outflow * seen.area * amplitude(side) * mean;
    }),
  );
  // Nothing is left to solve for, so the system has one idle unknown.
  const idle = new SparseBuilder(1);
  idle.add(0, 0, 1);
  const x = space.positions();
  return {
    matrix: { ...idle.build(), imaginary: new Float64Array(1) },
    kind: 'indefinite',
    coupling: new SparseBuilder(1, sides.length).build(),
    load: new Float64Array(2),
    direct,
    traceLoad,
    strong: true,
    expand(_, column) {
      const field = new Float64Array(2 * space.size);
      for (let node = 0; column !== LOAD_RESPONSE && node < space.size; node++) {
        const side = sides[column];
        field[2 * node] = amplitude(side) * Math.cos(k * (x[3 * node + side.axis] - side.far));
      }
      return field;
    },
  };
}

/** The side of each multiplier, if the cell is a box and each is a constant on a whole side. */
function wholeSides({ mesh, traces }: LocalJob): Side[] | undefined {
  const { min, max } = mesh.bounds;
  const box = mesh.axes.reduce((volume, axis) => volume * (max[axis] - min[axis]), 1);
  const sides: Side[] = [];
  let fits = mesh.cellVolumes.reduce((sum, own) => sum + own) > (1 - ROUNDING) * box;
  forEachPatch(traces, ({ active, normal, weights, values }) => {
    fits &&= active.length <= 1;
    if (active.length !== 1) return;
    const axis = normal.findIndex((component) => Math.abs(component) > 0.5);
    const far = normal[axis] > 0 ? min[axis] : max[axis];
    const side = (sides[active[0]] ??= { axis, far, outflow: values[0], area: 0 });
    fits &&= side.axis === axis;
    for (const weight of weights) side.area += weight;
  });
  const isWhole = ({ axis, area }: Side): boolean =>
    area * (max[axis] - min[axis]) > (1 - ROUNDING) * box;
  return fits && sides.every(isWhole) ? sides : undefined;
}
