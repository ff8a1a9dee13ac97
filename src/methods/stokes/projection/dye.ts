import { maxAbs } from '../../../linalg/vector.ts';
import { type Flow, sideOutflows } from '../flow.ts';

const MAX_STEPS = 400;
/** A flow whose viscous stress is under this share of the pressure is still water. */
const ROUND_OFF = 1e-12;

/**
 * What becomes of a dye of concentration 1, carried by upwind finite volumes while the fastest water
 * crosses the domain. It stays at 1 exactly if every cell's fluxes balance.
 */
export function carriedDye(flow: Flow, viscosity: number): Float64Array {
  const { cellCount, cellFaces, faceStart, faceCells, cellVolumes } = flow.mesh;
  const outflows = sideOutflows(flow);
  let fastest = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    let through = 0;
    for (let side = 3 * cell; side < 3 * cell + 3; side++) through += Math.abs(outflows[side]);
    fastest = Math.max(fastest, through / cellVolumes[cell]);
  }
  let dye = new Float64Array(cellCount).fill(1);
  let next = dye.slice();
  const moves = viscosity * fastest > ROUND_OFF * maxAbs(flow.values);
  // A step takes the fastest water about a quarter of the way across a square of two triangles.
  const steps = moves ? Math.min(MAX_STEPS, Math.ceil(3 * Math.sqrt(cellCount))) : 0;
  for (let step = 0; step < steps; step++) {
    for (let cell = 0; cell < cellCount; cell++) {
      let lost = 0;
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        const first = faceStart[cellFaces[side]];
        const inner = faceStart[cellFaces[side] + 1] - first === 2;
        const beyond = inner ? dye[faceCells[first] + faceCells[first + 1] - cell] : 1;
        lost += outflows[side] * (outflows[side] > 0 ? dye[cell] : beyond);
      }
      next[cell] = dye[cell] - lost / (fastest * cellVolumes[cell]);
    }
    [dye, next] = [next, dye];
  }
  return dye;
}
