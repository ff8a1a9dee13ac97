import { faceOutflow } from '../../mesh/faces.ts';
import { type Balance, boundaryFlows, massDefects, totalFlows } from '../../problem/balance.ts';
import { fieldLevels, levelsOf } from '../../problem/fractures.ts';
import type { FlowFields, Problem } from '../../problem/types.ts';
import { joined } from './stack.ts';

/**
 * The balance of rock, fractures and channels, from their fluxes. A cell on a face of its host is
 * credited with what the host's sides say that they pass to it, whatever the method claims.
 */
export function balanceLevels(problem: Problem, solution: FlowFields): Balance {
  const { layers = [] } = problem.fractures ?? {};
  const fields = fieldLevels(solution);
  const levels = levelsOf(problem).map((level, k) => ({
    ...level,
    links: level.links.slice(0, fields[k].linkOutflow.length),
  }));
  const defects = levels.flatMap(({ mesh }, k) => {
    const { flux } = fields[k];
    const ofCells = massDefects(levels[k], fields[k]).subarray(0, mesh.cellCount);
    if (k === 0) return [ofCells];
    // What crosses a cell is booked together with what it gains at its walls.
    const isCrossed = layers[k]?.contact.hosts.length > 0;
    layers[k - 1].contact.faces.forEach((face, cell) => {
      if (face < 0) return;
      const claimed = fields[k].exchanged?.[cell] ?? 0;
      const passed = faceOutflow(levels[k - 1].mesh, fields[k - 1].flux, face);
      if (!isCrossed) ofCells[cell] += claimed - passed;
    });
    const ofFaces = new Float64Array(mesh.faceCount).map((_, face) =>
      faceOutflow(mesh, flux, face),
    );
    for (const face of [...mesh.boundaryFaces, ...(layers[k]?.contact.faces ?? [])]) {
      if (face >= 0) ofFaces[face] = 0;
    }
    return [ofCells, ofFaces];
  });
  return {
    ...totalFlows(levels[0], solution),
    defects: joined(Float64Array, defects),
    flow: boundaryFlows(problem, solution.flux, solution.layers),
  };
}
