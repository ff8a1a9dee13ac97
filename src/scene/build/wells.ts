import { InputError } from '../../core/errors.ts';
import { formatNumber } from '../../core/format.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { CellLink, FlowFields } from '../../problem/types.ts';
import type { Well } from '../types.ts';
import type { Formulas } from './formulas.ts';
import { type Bore, perforate } from './perforations.ts';
import { acrossWell, equivalentRadii } from './well-index.ts';

/** The bore's radius, in metres; in a unitless scene, as a share of the mesh's width. */
const DEFAULT_RADIUS = 0.1;
const DEFAULT_RADIUS_SHARE = 1e-4;
/** The least ln(r₀ / radius). A bore as wide as its cell holds that cell at its own pressure. */
const LEAST_LOG_RATIO = 1e-3;

/** A well on the mesh, before K is known. */
export interface PlacedWell extends Bore {
  readonly name: string;
  /** Along the mesh's axes. */
  readonly at: readonly number[];
  readonly radius: number;
  readonly control: 'rate' | 'pressure';
  /** The rate or the pressure that is set. */
  readonly target: number;
}

export interface BuiltWell extends PlacedWell {
  /** The cells that the bore opens into. */
  readonly cells: readonly number[];
  /** Inflow to each of them = well index × (bore's pressure - cell's). */
  readonly indices: readonly number[];
  /** By rate: the share of it that each cell takes. */
  readonly shares: readonly number[];
  /** By pressure: the first of its links in the problem, one for each cell. */
  readonly firstLink: number;
}

export interface WellResult {
  readonly name: string;
  /** Positive injects. */
  readonly rate: number;
  /** In the bore. */
  readonly pressure: number;
}

export function placeWells(
  wells: readonly Well[],
  mesh: Mesh,
  formulas: Formulas,
  inMetres: boolean,
): PlacedWell[] {
  const { min, max } = mesh.bounds;
  const width = Math.max(...mesh.axes.map((axis) => max[axis] - min[axis]));
  return wells.map((well, k) => {
    const place = `wells[${k}]`;
    const control = 'rate' in well ? 'rate' : 'pressure';
    if (mesh.dimension < 2 || mesh.axes.length > mesh.dimension) {
      throw new InputError(`${place}: wells need a plane or a solid mesh.`);
    }
    return {
      name: well.name ?? `well${k + 1}`,
      at: well.at,
      radius: well.radius ?? (inMetres ? DEFAULT_RADIUS : DEFAULT_RADIUS_SHARE * width),
      control,
      target: formulas.number('rate' in well ? well.rate : well.pressure, `${place}.${control}`),
      ...perforate(mesh, well.at, `${place}.at`),
    };
  });
}

export interface WellTerms {
  readonly wells: readonly BuiltWell[];
  readonly links: readonly CellLink[];
  readonly notices: readonly string[];
}

/** With gravity, the bore's pressure is that at its highest cell, and hydrostatic below it. */
export async function connectWells(
  placed: readonly PlacedWell[],
  mesh: Mesh,
  permeability: TensorField,
  gravity: readonly number[] | undefined,
): Promise<WellTerms> {
  const wells: BuiltWell[] = [];
  const links: CellLink[] = [];
  const notices: string[] = [];
  for (const well of placed) {
    const { column, perforations } = well;
    const cells = perforations.map(({ cell }) => cell);
    const tensors = cells.map((cell) => acrossWell(mesh, permeability, cell));
    const transmissivities = perforations.map(({ length }, k) => length * tensors[k].mean);
    const total = transmissivities.reduce((sum, value) => sum + value);
    const main = transmissivities.reduce(
      (best, value, k, all) => (value > all[best] ? k : best),
      0,
    );
    const radii = await equivalentRadii(mesh, column, tensors[main]);
    const logRatios = perforations.map((open) =>
      Math.log(radii[column.indexOf(open)] / well.radius),
    );
    if (logRatios.some((ratio) => ratio < LEAST_LOG_RATIO)) {
      notices.push(
        `The cells round well "${well.name}" are too small for its radius of ` +
          `${formatNumber(well.radius)}, so it acts as a narrower one. Coarsen them or draw it as a hole.`,
      );
    }
    const indices = transmissivities.map(
      (value, k) => (2 * Math.PI * value) / Math.max(LEAST_LOG_RATIO, logRatios[k]),
    );
    const shares = transmissivities.map((value) => value / total);
    wells.push({ ...well, cells, indices, shares, firstLink: links.length });
    if (well.control === 'rate') continue;
    cells.forEach((cell, k) => {
      const pressure = well.target + columnWeight(mesh, gravity, cells[0], cell);
      links.push({ cell, conductance: indices[k], pressure });
    });
  }
  return { wells, links, notices };
}

function columnWeight(
  { cellCentroids }: Mesh,
  gravity: readonly number[] | undefined,
  top: number,
  cell: number,
): number {
  return (gravity?.[2] ?? 0) * (cellCentroids[3 * cell + 2] - cellCentroids[3 * top + 2]);
}

export function addWellRates(sources: Float64Array, wells: readonly BuiltWell[]): Float64Array {
  const byRate = wells.filter(({ control }) => control === 'rate');
  if (byRate.length === 0) return sources;
  const total = sources.slice();
  for (const { cells, shares, target } of byRate) {
    cells.forEach((cell, k) => (total[cell] += target * shares[k]));
  }
  return total;
}

export function wellResult(
  { name, control, target, cells, indices, shares, firstLink }: BuiltWell,
  { mesh, gravity }: { mesh: Mesh; gravity?: readonly number[] },
  fields: FlowFields,
): WellResult {
  if (control === 'pressure') {
    const rate = cells.reduce((sum, _, k) => sum - fields.linkOutflow[firstLink + k], 0);
    return { name, rate, pressure: target };
  }
  const pressure = cells.reduce((sum, cell, k) => {
    const inBore = fields.pressure[cell] + (target * shares[k]) / indices[k];
    return sum + shares[k] * (inBore - columnWeight(mesh, gravity, cells[0], cell));
  }, 0);
  return { name, rate: target, pressure };
}
