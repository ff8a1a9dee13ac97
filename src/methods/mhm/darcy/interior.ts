import { largestOver } from '../../../elements/family.ts';
import { enrichedRaviartThomas } from '../../../elements/hdiv.ts';
import { lagrange } from '../../../elements/lagrange.ts';
import { locatorOf } from '../../../mesh/locate.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import type { Interior } from '../../../problem/types.ts';
import { nodalInterior } from '../../conforming/equations.ts';
import { MixedCell } from '../../higher-order/equations.ts';
import { mixedInterior } from '../../higher-order/interior.ts';
import { subProblem } from './data.ts';
import { terminalsOf } from './element.ts';
import type { LocalState } from './local-state.ts';
import type { DarcyRun } from './solve.ts';

/** The polynomials of one macro cell, on the cells of its sub-mesh. */
function localInterior(run: DarcyRun, macro: number, state: LocalState): Interior {
  const { element } = run;
  const { mesh } = run.solution.skeleton.local(macro).sub;
  const problem = subProblem(mesh, run.data[macro]);
  const { cellStart, dofs } = state.tables.space;
  const width = largestOver(
    mesh.cells.shapes,
    (shape) => terminalsOf(element)(shape).points.length,
  );
  const rises = new Float64Array(width * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
      rises[width * cell + at - cellStart[cell]] = state.field[dofs[at]] - state.means[cell];
    }
  }
  if (element.kind === 'primal') {
    return nodalInterior(problem, lagrange(element.degree), rises, width);
  }

  const family = enrichedRaviartThomas(element.traceDegree, element.degree);
  const equations = new MixedCell(problem, family);
  const { velocityWidth, pressureWidth } = equations;
  const velocities = new Float64Array(velocityWidth * mesh.cellCount);
  const pressures = new Float64Array(pressureWidth * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    equations.compute(cell);
    const own = { rises: rises.subarray(width * cell), leak: state.leaks[cell] };
    equations.expand(cell, own, velocities, pressures);
  }
  return mixedInterior(mesh, { family, velocityWidth, pressureWidth, velocities, pressures });
}

/** The same on the problem's own cells. A macro cell's part is made when it is first read. */
export function multiscaleInterior(
  run: DarcyRun,
  states: readonly LocalState[],
  /** The mean pressure of each micro cell, less its macro cell's constant. */
  microMeans: Float64Array,
): Interior {
  const { skeleton } = run.solution;
  const { macroOf, cells } = skeleton.partition;
  const ranks = new Int32Array(macroOf.length);
  for (const { members } of cells) members.forEach((cell, k) => (ranks[cell] = k));
  const interiors: Interior[] = [];
  const maps: CellMap[] = [];
  const [position, within] = [new Float64Array(3), new Float64Array(3)];
  /** Where a point of a micro cell lies in its sub-mesh. */
  const place = { map: new CellMap(run.problem.mesh), cell: 0, local: within as ArrayLike<number> };

  function enter(map: CellMap, cell: number, local: ArrayLike<number>): Interior {
    const macro = macroOf[cell];
    const { mesh, level } = skeleton.local(macro).sub;
    if (level === 0) {
      place.map = map;
      place.cell = ranks[cell];
      place.local = local;
    } else {
      map.position(local[0], local[1], local[2], position);
      const found = locatorOf(mesh).find(position, within);
      place.cell = found >= 0 ? found : ranks[cell] * 2 ** (level * mesh.dimension);
      place.map = maps[macro] ??= new CellMap(mesh);
      place.map.moveTo(place.cell);
      place.local = within;
    }
    return (interiors[macro] ??= localInterior(run, macro, states[macro]));
  }

  return {
    degree: localInterior(run, 0, states[0]).degree,
    rise(map, cell, local) {
      const own = enter(map, cell, local).rise(place.map, place.cell, place.local);
      return own + (states[macroOf[cell]].means[place.cell] - microMeans[cell]);
    },
    velocity: (map, cell, local, out) =>
      enter(map, cell, local).velocity(place.map, place.cell, place.local, out),
  };
}
