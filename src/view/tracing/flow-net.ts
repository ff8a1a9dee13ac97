import { streamFunction } from '../../analysis/stream-function.ts';
import type { Flow } from '../../analysis/types.ts';
import { readTensor } from '../../elements/tensor-field.ts';
import { faceNodes } from '../../mesh/faces.ts';
import type { Mesh } from '../../mesh/types.ts';
import { totalFlows } from '../../problem/balance.ts';
import type { Problem } from '../../problem/types.ts';
import { rangeOf } from '../fields.ts';
import { nodePressures } from '../flow-fields.ts';

/** Lines are lists of segments: x, y of one end and x, y of the other, along the mesh's axes. */
export interface FlowNet {
  readonly flowLines: Float64Array;
  readonly equipotentials: Float64Array;
  /** Where the stream function jumps. */
  readonly cuts: Float64Array;
  /** The fall in potential between two equipotentials, and the flow between two flow lines. */
  readonly drop: number;
  readonly tubeFlow: number;
  readonly tubes: number;
  /** Whether the two steps make squares in the prevailing rock. */
  readonly square: boolean;
}

/** Squares are given up when they would take fewer or more flow tubes than this. */
const SQUARE_TUBES = [1.2, 80];
/** Keeps a contour off a plateau or wall that lies on its level, as a share of the step. */
const LEVEL_SHIFT = 1e-6;

/** The flow net with `drops` equal falls in potential, or a clause that says why there is none. */
export function flowNet(flow: Flow, drops: number): FlowNet | string {
  const { problem, fields } = flow;
  const { mesh, gravity = [0, 0, 0] } = problem;
  const psi = streamFunction(flow);
  if (typeof psi === 'string') return psi;
  const { inflow } = totalFlows(problem, fields);
  const pressures = nodePressures(problem, fields).values;
  const { coordinates: x, cells } = mesh;
  const potentials = new Float64Array(cells.nodes.length);
  for (let k = 0; k < potentials.length; k++) {
    potentials[k] = pressures[cells.nodes[k]];
    for (let i = 0; i < 3; i++) potentials[k] -= gravity[i] * x[3 * cells.nodes[k] + i];
  }
  const [low, high] = rangeOf(potentials);
  if (!(inflow > 0 && high > low)) return 'nothing flows';

  const drop = (high - low) / drops;
  const squareTubes = inflow / (prevailingPermeability(problem) * drop);
  const square = squareTubes >= SQUARE_TUBES[0] && squareTubes <= SQUARE_TUBES[1];
  const tubes = square ? squareTubes : drops;
  const ends = new Int32Array(4);
  const cuts = Array.from(psi.cuts).flatMap((face) => {
    faceNodes(mesh, face, ends);
    return [ends[0], ends[1]].flatMap((node) => mesh.axes.map((i) => x[3 * node + i]));
  });
  return {
    flowLines: contour(mesh, psi.corners, inflow / tubes),
    equipotentials: contour(mesh, potentials, drop),
    cuts: Float64Array.from(cuts),
    drop,
    tubeFlow: inflow / tubes,
    tubes,
    square,
  };
}

/** The K of most of the area, if one isotropic rock fills more than half of it; otherwise NaN. */
function prevailingPermeability({ mesh, permeability }: Problem): number {
  const [u, v] = mesh.axes;
  const tensor = new Float64Array(6);
  const values = mesh.cellVolumes.map((_, cell) => {
    readTensor(permeability, cell, tensor);
    return tensor[u] === tensor[v] && !tensor[3] && !tensor[4] && !tensor[5] ? tensor[u] : NaN;
  });
  // Boyer and Moore's majority vote, weighted by area.
  let [leader, lead] = [NaN, 0];
  values.forEach((value, cell) => {
    lead += (value === leader ? 1 : -1) * mesh.cellVolumes[cell];
    if (lead < 0) [leader, lead] = [value, -lead];
  });
  const margin = values.reduce(
    (sum, value, cell) => sum + (value === leader ? 1 : -1) * mesh.cellVolumes[cell],
    0,
  );
  return margin > 0 ? leader : NaN;
}

/** Contours of values at the cells' corners, at whole steps between the least and the greatest. */
function contour(
  { cells, cellCount, coordinates, axes }: Mesh,
  corners: Float64Array,
  step: number,
): Float64Array {
  const [low, high] = rangeOf(corners);
  const lastLevel = Math.floor((high - low) / step - 0.02);
  const levels = corners.map((value) => (value - low) / step - LEVEL_SHIFT);
  const segments: number[] = [];
  for (let cell = 0; cell < cellCount; cell++) {
    const first = cells.nodeStart[cell];
    const end = cells.nodeStart[cell + 1];
    let least = Infinity;
    let greatest = -Infinity;
    for (let k = first; k < end; k++) {
      least = Math.min(least, levels[k]);
      greatest = Math.max(greatest, levels[k]);
    }
    // The sides that a level crosses come in pairs.
    for (
      let level = Math.max(1, Math.ceil(least));
      level <= Math.min(greatest, lastLevel);
      level++
    ) {
      for (let a = first; a < end; a++) {
        const b = a + 1 < end ? a + 1 : first;
        if (levels[a] < level === levels[b] < level) continue;
        const share = (level - levels[a]) / (levels[b] - levels[a]);
        for (const i of axes) {
          const start = coordinates[3 * cells.nodes[a] + i];
          segments.push(start + share * (coordinates[3 * cells.nodes[b] + i] - start));
        }
      }
    }
  }
  return Float64Array.from(segments);
}
