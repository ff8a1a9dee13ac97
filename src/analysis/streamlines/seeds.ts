import { locatorOf } from '../../mesh/locate.ts';
import { PRISM, SEGMENT, SHAPES, TETRAHEDRON, TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Flow, Seed } from '../types.ts';
import { pointOnFace } from './crossing.ts';
import { findInlets } from './inlets.ts';
import type { Direction } from './tracer.ts';

/** Multiples of these, modulo 1, spread evenly and independently of each other. */
const STEPS = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, Math.sqrt(3) - 1];

/** The seed at x, y, z, if that is in the mesh. */
export function seedAt(mesh: Mesh, point: ArrayLike<number>): Seed | undefined {
  const local = new Float64Array(3);
  const cell = locatorOf(mesh).find(point, local);
  return cell < 0 ? undefined : { cell, local };
}

/**
 * Seeds that each stand for an equal share of the flow: on boundaries, round wells and among
 * sources, where water enters or, for tracing backward, where it leaves. None if nothing flows.
 */
export function equalFluxSeeds(
  flow: Flow,
  count: number,
  direction: Direction = 'forward',
): Seed[] {
  const { mesh, fractures } = flow.problem;
  const inlets = findInlets(flow, direction === 'forward' ? 1 : -1);
  const share = inlets.reduce((sum, { rate }) => sum + rate, 0) / count;
  const seeds: Seed[] = [];
  let passed = 0;
  for (const { cell, face, rate, inFracture } of inlets) {
    const { shapes } = ((inFracture && fractures?.layers[0].mesh) || mesh).cells;
    for (let k = seeds.length; k < count && (k + 0.5) * share < passed + rate; k++) {
      const along = ((k + 0.5) * share - passed) / rate;
      const [second, third, remnant] = STEPS.map((step) => (0.5 + k * step) % 1);
      const local = new Float64Array(3);
      if (face < 0) placeInCell(shapes[cell], along, second, third, local);
      else placeOnFace(shapes[cell], face, along, second, local);
      seeds.push({
        cell,
        local,
        flow: share,
        remnant,
        ...(inFracture && { depth: shapes[cell] === SEGMENT && face >= 0 ? along : third }),
      });
    }
    passed += rate;
  }
  return seeds;
}

/** Takes the unit square evenly onto a reference face, over which RT0's flux is even too. */
function placeOnFace(shape: number, face: number, u: number, v: number, local: Float64Array): void {
  const corners = SHAPES[shape].faces[face].length;
  if (corners === 3) pointOnFace(shape, face, Math.sqrt(u) * v, Math.sqrt(u) * (1 - v), local);
  else pointOnFace(shape, face, u, corners === 4 ? v : 0, local);
}

/** Takes the unit cube evenly onto a reference cell. */
function placeInCell(shape: number, u: number, v: number, w: number, local: Float64Array): void {
  local.set(
    shape === TRIANGLE || shape === PRISM || shape === TETRAHEDRON
      ? [Math.sqrt(u) * v, Math.sqrt(u) * (1 - v), w]
      : [u, v, w],
  );
  if (shape === TETRAHEDRON)
    local.set([Math.cbrt(w) * local[0], Math.cbrt(w) * local[1], 1 - Math.cbrt(w)]);
  local.fill(0, SHAPES[shape].dimension);
}
