import { neighbourCell } from '../mesh/faces.ts';
import { totalFlows } from '../problem/balance.ts';
import { cellSupply, cellWells, sealedFlux } from './supply.ts';
import type { Flow } from './types.ts';

/** Sources outside wells may fill this share of the cells before ψ loses its meaning. */
const MAX_SOURCE_SHARE = 0.02;
/** A jump in ψ below this share of the total flow is the solver's residual, not a cut. */
const JUMP_TOLERANCE = 1e-4;

/** ψ, with u = (∂ψ/∂y, -∂ψ/∂x): it rises to the left of the flow, and its least value is 0. */
export interface StreamFunction {
  /** At each cell's corners, laid out as `mesh.cells.nodes`. NaN in cells with a source or well. */
  readonly corners: Float64Array;
  /** The faces across which ψ jumps, by the rate of the wells or holes that the cut leads to. */
  readonly cuts: Int32Array;
}

/** The stream function of a plane flow, or a clause that says why there is none. */
export function streamFunction(flow: Flow): StreamFunction | string {
  const { mesh } = flow.problem;
  if (mesh.dimension !== 2 || mesh.axes.length !== 2) return 'the mesh is not plane';
  if (flow.problem.fractures) return 'fractures carry water between the flow lines';
  if (flow.fields.stored) return 'storage takes up water between the flow lines';
  const supply = cellSupply(flow);
  const wells = cellWells(flow);
  const sourceCells = supply.reduce(
    (count, rate, cell) => count + Number(rate !== 0 && wells[cell] < 0),
    0,
  );
  if (sourceCells > MAX_SOURCE_SHARE * mesh.cellCount)
    return 'recharge or other spread sources add water between the flow lines';

  // In two dimensions side k runs from corner k to the next, so sides and corners share numbers.
  const { cellStart, cellFaces, faceSign } = mesh;
  const flux = sealedFlux(flow);
  const corners = new Float64Array(cellFaces.length).fill(NaN);
  const after = (cell: number, side: number): number =>
    side + 1 < cellStart[cell + 1] ? side + 1 : cellStart[cell];
  const queue = new Int32Array(mesh.cellCount);
  let queued = 0;
  const fill = (cell: number, first: number, value: number): void => {
    corners[first] = value;
    for (let side = first; after(cell, side) !== first; side = after(cell, side)) {
      corners[after(cell, side)] = corners[side] + faceSign[side] * flux[cellFaces[side]];
    }
    queue[queued++] = cell;
  };

  const tolerance = JUMP_TOLERANCE * totalFlows(flow.problem, flow.fields).inflow;
  const cuts: number[] = [];
  for (let root = 0, head = 0; root < mesh.cellCount; root++) {
    if (supply[root] !== 0 || !Number.isNaN(corners[cellStart[root]])) continue;
    for (fill(root, cellStart[root], 0); head < queued; head++) {
      const cell = queue[head];
      for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
        const face = cellFaces[side];
        const next = neighbourCell(mesh, face, cell);
        if (next < 0 || supply[next] !== 0) continue;
        const twin = cellFaces.indexOf(face, cellStart[next]);
        const value = corners[after(cell, side)];
        if (Number.isNaN(corners[twin])) fill(next, twin, value);
        else if (cell < next && Math.abs(corners[twin] - value) > tolerance) cuts.push(face);
      }
    }
  }
  const least = corners.reduce((low, value) => (value < low ? value : low), Infinity);
  return { corners: corners.map((value) => value - least), cuts: Int32Array.from(cuts) };
}
