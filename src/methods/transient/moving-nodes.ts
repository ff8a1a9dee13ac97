import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { readTensor } from '../../elements/tensor-field.ts';
import { extent, maxAbs } from '../../linalg/vector.ts';
import type { Clock, StepProblem, StepResult } from '../../problem/time.ts';
import type { MethodContext } from '../../problem/types.ts';
import { marchHybrid } from '../hybrid/march.ts';
import { boundViolations, workingDiagnostics } from './bounds.ts';
import { type Lattice, latticeOf } from './lattice.ts';
import { alongBoth, transfer } from './lattice-transfer.ts';
import { packTicks } from './packing.ts';
import { WorkingGrid } from './working-grid.ts';

/** A ripple below this share of the range of pressures is left alone. */
const NEGLIGIBLE = 1e-5;
const MAX_WORKING_CELLS = 250_000;

/**
 * Hoteit, Mosé, Philippe, Ackerer and Erhel, section 5.2. Wherever a step leaves the bounds, that
 * column or row of the scene's grid is packed to Δx ≤ √(6 K Δt / s), and the step is taken again.
 */
export function marchMovingNodes(
  first: StepProblem,
  context: MethodContext,
  clock: Clock,
): Promise<void> {
  const home = latticeOf(first.mesh) as Lattice;
  const widths = allowedWidths(first, home);
  const packed = home.map((ticks) => new Uint8Array(ticks.length - 1));
  const pinned = pinnedLines(first, home);
  let grid = new WorkingGrid(first.mesh, home, home);
  let state = { grid, pressure: first.step.previous };
  let violation = 0;

  return clock(async (given) => {
    for (let iterations = 0; ;) {
      const previous = alongBoth(
        state.pressure,
        transfer(state.grid.lattice, grid.lattice, 'mean'),
      );
      const problem = grid.toWorking(given, previous);
      let result!: StepResult;
      await marchHybrid(
        problem,
        context,
        async (advance) => void (result = await advance(problem)),
      );
      iterations += result.iterations;
      const excess = boundViolations(grid.mesh, result, given.step.bounds);
      if (!markRipples(grid, result, excess, packed)) {
        state = { grid, pressure: result.pressure };
        violation = Math.max(violation, maxAbs(excess));
        const diagnostics = workingDiagnostics(grid.mesh, violation);
        return { ...result, ...grid.toHome(result), iterations, traces: undefined, diagnostics };
      }
      const [xs, ys] = home.map((ticks, axis) =>
        packTicks(ticks, packed[axis], widths[axis], pinned[axis], MAX_WORKING_CELLS),
      );
      if (!xs || !ys || (xs.length - 1) * (ys.length - 1) > MAX_WORKING_CELLS) {
        throw new InputError(
          `packing the nodes would take more than ${formatCount(MAX_WORKING_CELLS)} cells. ` +
            'Take longer steps, or lump.',
        );
      }
      grid = new WorkingGrid(first.mesh, home, [xs, ys]);
    }
  });
}

/** √(6 K Δt / s) in the worst cell of each column, and of each row. */
function allowedWidths({ mesh, permeability, step }: StepProblem, home: Lattice): Float64Array[] {
  const widths = home.map((ticks) => new Float64Array(ticks.length - 1).fill(Infinity));
  const tensor = new Float64Array(6);
  step.conductances.forEach((conductance, cell) => {
    readTensor(permeability, cell, tensor);
    [cell % widths[0].length, Math.floor(cell / widths[0].length)].forEach((k, axis) => {
      const width = Math.sqrt((6 * tensor[axis] * mesh.cellVolumes[cell]) / conductance);
      widths[axis][k] = Math.min(widths[axis][k], width);
    });
  });
  return widths;
}

/** Lines stay where the rock, the source or the kind of boundary changes across them, and round wells. */
function pinnedLines(
  { mesh, permeability, boundary, links, sources, step }: StepProblem,
  home: Lattice,
): Uint8Array[] {
  const { components, values } = permeability;
  const nx = home[0].length - 1;
  const marks = new Float64Array(4 * mesh.cellCount);
  const kindOf = new Map(Array.from(mesh.boundaryFaces, (face, k) => [face, boundary.kinds[k]]));
  marks.forEach((_, side) => (marks[side] = kindOf.get(mesh.cellFaces[side]) ?? -1));
  const wells = new Set(links.map(({ cell }) => cell));
  return home.map((ticks, axis) => {
    const pinned = new Uint8Array(ticks.length);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const line = axis === 0 ? cell % nx : Math.floor(cell / nx);
      const other = cell - (axis === 0 ? 1 : nx);
      if (line === 0) continue;
      const jumps = (totals: Float64Array): boolean => {
        const [a, b] = [cell, other].map((c) => totals[c] / mesh.cellVolumes[c]);
        return Math.abs(a - b) > 1e-9 * Math.abs(a);
      };
      let differs =
        wells.has(cell) || wells.has(other) || jumps(sources) || jumps(step.conductances);
      for (let k = 0; k < components; k++) {
        differs ||= values[components * cell + k] !== values[components * other + k];
      }
      for (let k = axis; k < 4; k += 2) differs ||= marks[4 * cell + k] !== marks[4 * other + k];
      if (differs) pinned[line] = 1;
    }
    return pinned;
  });
}

/** Marks the home columns and rows that ripples run across, with their neighbours. True if any is new. */
function markRipples(
  { mesh, lattice, home }: WorkingGrid,
  { traces = new Float64Array() }: StepResult,
  excess: Float64Array,
  packed: Uint8Array[],
): boolean {
  const { min, max } = extent(traces);
  const least = NEGLIGIBLE * (max - min);
  const nx = lattice[0].length - 1;
  let grown = false;
  excess.forEach((amount, cell) => {
    if (!(amount > least)) return;
    [cell % nx, Math.floor(cell / nx)].forEach((k, axis) => {
      const across = (side: number): number => traces[mesh.cellFaces[4 * cell + side]];
      if (Math.abs(across(1 - axis) - across(3 - axis)) <= least) return;
      const ticks = lattice[axis];
      packed[axis].forEach((already, line) => {
        if (already || home[axis][line + 1] < ticks[k] || home[axis][line] > ticks[k + 1]) return;
        packed[axis][line] = 1;
        grown = true;
      });
    });
  });
  return grown;
}
