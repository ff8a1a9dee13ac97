import { enrichedRaviartThomas } from '../../../elements/hdiv.ts';
import { MixedCell } from '../../higher-order/equations.ts';
import { linksByCell } from '../../hybrid/condensation.ts';
import { localState } from '../darcy/local-state.ts';
import type { DarcyRun } from '../darcy/solve.ts';
import type { MixedSpec } from './spaces.ts';
import type { MixedFields } from './types.ts';

/** The polynomials of a run whose local meshes are the micro cells, with no repair of any kind. */
export function mixedFields(run: DarcyRun, { traceDegree, degree }: MixedSpec): MixedFields {
  const { problem, solution } = run;
  const { mesh } = problem;
  const family = enrichedRaviartThomas(traceDegree, degree);
  const equations = new MixedCell(problem, family);
  const { velocityWidth, pressureWidth } = equations;
  const velocities = new Float64Array(velocityWidth * mesh.cellCount);
  const pressures = new Float64Array(pressureWidth * mesh.cellCount);
  const [pressure, leaks] = [new Float64Array(mesh.cellCount), new Float64Array(mesh.cellCount)];
  const flux = new Float64Array(mesh.faceCount);
  const own = { rises: equations.shares.slice(), leak: 0 };
  solution.skeleton.partition.cells.forEach(({ members }, macro) => {
    const state = localState(run, macro);
    const { cellStart, dofs } = state.tables.space;
    members.forEach((cell, k) => {
      const count = equations.compute(cell);
      for (let i = 0; i < count; i++) {
        own.rises[i] = state.field[dofs[cellStart[k] + i]] - state.means[k];
      }
      own.leak = leaks[cell] = state.leaks[k];
      equations.expand(cell, own, velocities, pressures);
      pressure[cell] = state.constant + state.means[k];
      family(mesh.cells.shapes[cell]).onFace.forEach((terminals, face) => {
        const side = mesh.cellStart[cell] + face;
        if (mesh.faceSign[side] < 0) return;
        for (const i of terminals)
          flux[mesh.cellFaces[side]] += velocities[velocityWidth * cell + i];
      });
    });
  });
  const linkOf = linksByCell(problem);
  const linkOutflow = Float64Array.from(problem.links, (link) => {
    const all = linkOf(link.cell) ?? link;
    return link.conductance * (leaks[link.cell] / all.conductance + (all.pressure - link.pressure));
  });
  return {
    family,
    velocityWidth,
    pressureWidth,
    velocities,
    pressures,
    pressure,
    flux,
    linkOutflow,
  };
}
