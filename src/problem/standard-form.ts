import { InputError } from '../core/errors.ts';
import { formatCount, formatNumber } from '../core/format.ts';
import { tensorSize } from '../elements/tensor-field.ts';
import { firstCell } from '../mesh/faces.ts';
import { describeCell, faceCentre } from '../mesh/geometry.ts';
import type { Balance } from './balance.ts';
import { type Components, connectedComponents } from './components.ts';
import { hydrostatic, restoreInterior, restoreNamed, standardVariation } from './potential.ts';
import { type CellLink, type FlowFields, FLUX, type Problem } from './types.ts';

/** Sources that balance to this share of their size are taken to differ by quadrature alone. */
export const BALANCE_TOLERANCE = 1e-5;
const ROUNDING = 1e-12;
/** Potentials that differ by this share of g · x are those of water at rest. */
const HYDROSTATIC_ROUNDING = 16 * Number.EPSILON;

export const ROCK_ALONE = 'this treats the rock alone, and the scene has fractures';

/** A problem as methods like it, and the way back. */
export interface StandardForm {
  /** No gravity, a pressure fixed in every component, and fixed pressures centred on zero. */
  readonly problem: Problem;
  readonly notices: readonly string[];
  /** Turns fields of the standard problem into the user's, in place. */
  restore(fields: FlowFields): FlowFields;
  /** Present if more than the cells of `problem.mesh` must balance. */
  balance?(fields: FlowFields): Balance;
}

/**
 * Throws an input error if some component of the problem has no steady state. A transient run needs
 * none, and gives the `datum` that all its steps are centred on.
 */
export function standardForm(
  original: Problem,
  datum?: number,
  components = connectedComponents(original.mesh),
): StandardForm {
  const { mesh, gravity } = original;
  if (original.fractures) throw new InputError(`${ROCK_ALONE}.`);
  const { boundaryValues, links, datums } = centredPotentials(original, components, datum);
  const closed = Array.from(datums.keys()).filter((part) => Number.isNaN(datums[part]));
  const closure = closed.length > 0 ? groundClosedParts(original, components, closed) : undefined;

  return {
    problem: {
      ...original,
      gravity: undefined,
      boundary: { ...original.boundary, values: boundaryValues },
      links: [...links, ...(closure?.links ?? [])],
      sources: closure?.sources ?? original.sources,
      variation: standardVariation(original),
    },
    notices: closure?.notices ?? [],
    restore({ pressure, flux, linkOutflow, stored, leaky, named, interior, skeleton }) {
      const { ofCell } = components;
      if (gravity) {
        for (let cell = 0; cell < mesh.cellCount; cell++) {
          pressure[cell] += hydrostatic(original, mesh.cellCentroids, 3 * cell);
        }
      }
      const levels = datums.slice();
      if (closure) {
        const means = componentMeans(original, components, pressure);
        for (const part of closed) levels[part] = -means[part];
      }
      for (let cell = 0; cell < mesh.cellCount; cell++) pressure[cell] += levels[ofCell[cell]];
      return {
        pressure,
        flux,
        linkOutflow: linkOutflow.slice(0, links.length),
        ...(stored && { stored }),
        ...(leaky && { leaky }),
        ...(skeleton && { skeleton }),
        ...(named && { named: named.map((field) => restoreNamed(original, levels, field)) }),
        ...(interior && { interior: restoreInterior(original, interior) }),
      };
    },
  };
}

/** Fixed potentials less the middle of their range in each component: NaN where there is none. */
function centredPotentials(
  problem: Problem,
  { count, ofCell }: Components,
  datum?: number,
): { boundaryValues: Float64Array; links: CellLink[]; datums: Float64Array } {
  const { mesh, boundary } = problem;
  const lowest = new Float64Array(count).fill(Infinity);
  const highest = new Float64Array(count).fill(-Infinity);
  const noise = new Float64Array(count);
  const note = (cell: number, pressure: number, weight: number): number => {
    const potential = pressure - weight;
    noise[ofCell[cell]] = Math.max(noise[ofCell[cell]], HYDROSTATIC_ROUNDING * Math.abs(weight));
    lowest[ofCell[cell]] = Math.min(lowest[ofCell[cell]], potential);
    highest[ofCell[cell]] = Math.max(highest[ofCell[cell]], potential);
    return potential;
  };

  const centre = new Float64Array(3);
  const cellOf = (k: number): number => firstCell(mesh, mesh.boundaryFaces[k]);
  const potentials = boundary.values.map((value, k) => {
    if (boundary.kinds[k] === FLUX) return value;
    if (problem.gravity) faceCentre(mesh, mesh.boundaryFaces[k], centre);
    return note(cellOf(k), value, hydrostatic(problem, centre, 0));
  });
  const linkPotentials = problem.links.map(({ cell, pressure }) =>
    note(cell, pressure, hydrostatic(problem, mesh.cellCentroids, 3 * cell)),
  );

  const datums = lowest.map((low, part) => datum ?? (low + highest[part]) / 2);
  const centred = (cell: number, potential: number): number => {
    const part = ofCell[cell];
    const level = datum === undefined && highest[part] - lowest[part] <= noise[part];
    return level ? 0 : potential - datums[part];
  };
  return {
    datums,
    boundaryValues: potentials.map((value, k) =>
      boundary.kinds[k] === FLUX ? value : centred(cellOf(k), value),
    ),
    links: problem.links.map((link, k) => ({
      ...link,
      pressure: centred(link.cell, linkPotentials[k]),
    })),
  };
}

/**
 * Checks that each closed component balances, and links its busiest cell to zero pressure.
 * Nothing flows through that link; it only takes the constant out of the matrix's null space.
 */
function groundClosedParts(
  problem: Problem,
  { count, ofCell }: Components,
  closed: readonly number[],
): { links: CellLink[]; sources: Float64Array; notices: string[] } {
  const { mesh, boundary } = problem;
  const supply = problem.sources.slice();
  const size = new Float64Array(count);
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] !== FLUX) return;
    supply[firstCell(mesh, face)] -= boundary.values[k];
    size[ofCell[firstCell(mesh, face)]] += Math.abs(boundary.values[k]);
  });
  const net = new Float64Array(count);
  const volume = new Float64Array(count);
  const cells = new Int32Array(count);
  const busiest = new Int32Array(count);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const part = ofCell[cell];
    net[part] += supply[cell];
    size[part] += Math.abs(problem.sources[cell]);
    volume[part] += mesh.cellVolumes[cell];
    const isFirst = cells[part]++ === 0;
    if (isFirst || Math.abs(supply[cell]) > Math.abs(supply[busiest[part]])) busiest[part] = cell;
  }

  const place = (part: number): string =>
    count === 1
      ? 'the domain'
      : `the isolated part of ${formatCount(cells[part])} ${cells[part] === 1 ? 'cell' : 'cells'} ` +
        `that holds ${describeCell(mesh, busiest[part])}`;
  const surplus = new Float64Array(count);
  let worstShare = 0;
  for (const part of closed) {
    if (Math.abs(net[part]) > BALANCE_TOLERANCE * size[part]) {
      throw new InputError(
        `${place(part)} is closed, but its sources and boundary fluxes are unbalanced: a net ` +
          `${formatNumber(Math.abs(net[part]))} flows ${net[part] > 0 ? 'in' : 'out'}. ` +
          'Balance them, or fix the pressure on a boundary or in a well.',
      );
    }
    surplus[part] = net[part] / volume[part];
    if (size[part] > 0) worstShare = Math.max(worstShare, Math.abs(net[part]) / size[part]);
  }

  const others = closed.length > 1 ? ` or in ${formatCount(closed.length - 1)} more` : '';
  const notices = [
    `No pressure is fixed in ${place(closed[0])}${others}: the mean pressure there is set to 0.`,
  ];
  if (worstShare > ROUNDING) {
    notices.push(
      `Sources balanced only to ${formatNumber(worstShare, 2)} of their size; ` +
        'the rest was spread evenly.',
    );
  }
  return {
    links: closed.map((part) => ({
      cell: busiest[part],
      conductance: cellConductance(problem, busiest[part]),
      pressure: 0,
    })),
    sources: problem.sources.map((q, cell) => q - surplus[ofCell[cell]] * mesh.cellVolumes[cell]),
    notices,
  };
}

/** The order of the flow across a cell under a unit drop in pressure. */
function cellConductance({ mesh, permeability }: Problem, cell: number): number {
  const size = tensorSize(permeability, cell, mesh.axes);
  return size * mesh.cellVolumes[cell] ** (1 - 2 / mesh.dimension);
}

function componentMeans(
  { mesh }: Problem,
  { count, ofCell }: Components,
  field: Float64Array,
): Float64Array {
  const integral = new Float64Array(count);
  const volume = new Float64Array(count);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    integral[ofCell[cell]] += mesh.cellVolumes[cell] * field[cell];
    volume[ofCell[cell]] += mesh.cellVolumes[cell];
  }
  return integral.map((sum, part) => sum / volume[part]);
}
