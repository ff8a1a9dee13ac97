import { InputError } from '../../../core/errors.ts';
import { formatNumber, formatPoint } from '../../../core/format.ts';
import { MAX_PERMEABILITY, MIN_PERMEABILITY } from '../../../core/limits.ts';
import { gatherCentroids } from '../../../media/frame.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Formula, FractureSet } from '../../types.ts';
import type { Formulas } from '../formulas.ts';
import type { LayerMesh } from './layers.ts';
import type { FractureShape } from './shapes.ts';

/** Of each cell of a layer, in the scene's units. */
export interface LayerProperties {
  readonly apertures: Float64Array;
  /** Aperture times permeability. */
  readonly transmissivity: Float64Array;
  /** Aperture over the permeability across; NaN where the scene gives σ itself. */
  readonly resistance: Float64Array;
  /** σ, where the scene gives it. */
  readonly exchange: Float64Array;
  /** Integrated over the cell. */
  readonly sources: Float64Array;
  readonly porosity: Float64Array;
}

const RANGES = {
  aperture: [1e-50, 1e50, 'positive'],
  permeability: [MIN_PERMEABILITY, MAX_PERMEABILITY, 'positive'],
  across: [0, MAX_PERMEABILITY, 'zero or positive'],
  exchange: [0, MAX_PERMEABILITY, 'zero or positive'],
  source: [-Number.MAX_VALUE, Number.MAX_VALUE, 'finite'],
  porosity: [Number.MIN_VALUE, 1, 'above 0 and at most 1'],
} as const;

/** The cells of each set that has any in this layer. */
function cellsBySet(mesh: Mesh, shapes: readonly FractureShape[]): Map<number, Int32Array> {
  const lists = new Map<number, number[][]>();
  mesh.regions.forEach(({ members }, k) => {
    if (members.length === 0) return;
    if (!lists.has(shapes[k].set)) lists.set(shapes[k].set, []);
    lists.get(shapes[k].set)?.push([...members]);
  });
  return new Map([...lists].map(([set, cells]) => [set, Int32Array.from(cells.flat())]));
}

/** Fractures that overlap lie side by side: they conduct in parallel, and resist in series. */
export function sampleProperties(
  { mesh }: LayerMesh,
  shapes: readonly FractureShape[],
  sets: readonly FractureSet[],
  formulas: Formulas,
): LayerProperties {
  const [apertures, transmissivity, resistance, exchange, sources, pores] = [0, 1, 2, 3, 4, 5].map(
    () => new Float64Array(mesh.cellCount),
  );
  for (const [set, cells] of cellsBySet(mesh, shapes)) {
    const spec = sets[set];
    const centres = gatherCentroids(mesh, cells);
    const sample = (key: keyof typeof RANGES, otherwise: Formula): Float64Array => {
      const place = `fractures.sets[${set}].${key}`;
      const values = formulas.compile(spec[key] ?? otherwise, place).at(centres);
      const [least, most, wanted] = RANGES[key];
      const bad = values.findIndex((value) => !(value >= least && value <= most));
      if (bad < 0) return values;
      const at = formatPoint(mesh.axes.map((axis) => centres[3 * bad + axis]));
      const range = values[bad] > 0 && key !== 'porosity' ? `from ${least} to ${most}` : wanted;
      throw new InputError(
        `${place}: the value is ${formatNumber(values[bad])} at ${at}; it must be ${range}.`,
      );
    };
    if (spec.across !== undefined && spec.exchange !== undefined) {
      throw new InputError(`fractures.sets[${set}]: has both "across" and "exchange"; keep one.`);
    }
    const [width, along, across] = [
      sample('aperture', 0),
      sample('permeability', 0),
      sample('across', spec.permeability),
    ];
    const [sigma, source, porosity] = [
      sample('exchange', 0),
      sample('source', 0),
      sample('porosity', 1),
    ];
    cells.forEach((cell, k) => {
      apertures[cell] += width[k];
      transmissivity[cell] += width[k] * along[k];
      resistance[cell] += spec.exchange === undefined ? width[k] / across[k] : NaN;
      exchange[cell] += sigma[k];
      sources[cell] += source[k] * width[k] * mesh.cellVolumes[cell];
      pores[cell] += porosity[k] * width[k];
    });
  }
  const porosity = pores.map((volume, cell) => volume / apertures[cell]);
  return { apertures, transmissivity, resistance, exchange, sources, porosity };
}

/**
 * σ over all walls. Each passes 2 k / a, for the half of the aperture behind it. A channel of
 * cross-section ν in a fracture of aperture a is taken to be ν / a wide, behind walls a high.
 */
export function exchangeOf(
  { contact }: LayerMesh,
  { resistance, exchange }: LayerProperties,
  host: Mesh,
  hostApertures?: Float64Array,
): Float64Array {
  return resistance.map((own, cell) => {
    if (Number.isNaN(own)) return exchange[cell];
    const face = contact.faces[cell];
    const hosts = hostsOf(contact, host, cell);
    if (!hostApertures) return ((face < 0 ? 2 : hosts.length) * 2) / own;
    const walls = hosts.reduce((sum, k) => sum + (2 * hostApertures[k] ** 2) / own, 0);
    return face < 0 ? (2 * walls) / (hosts.length || 1) : walls;
  });
}

/** The host's cells beside or round a cell of a layer, some of them more than once. */
export function hostsOf(
  { faces, pointStart, hosts }: LayerMesh['contact'],
  host: Mesh,
  cell: number,
): Int32Array {
  const face = faces[cell];
  return face < 0
    ? hosts.subarray(pointStart[cell], pointStart[cell + 1])
    : host.faceCells.subarray(host.faceStart[face], host.faceStart[face + 1]);
}
