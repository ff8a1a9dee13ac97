import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import type { PointFunction } from '../../expression/evaluate.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';
import { type CellData, type CoefficientSpec, COMPONENTS } from '../../problem/physics.ts';
import { Sampler, type SamplerOptions } from '../build/coefficients.ts';
import type { Domain, Rock } from '../build/rock.ts';
import { type Components, isDefinite, tensorsFromEntries, widenField } from '../build/tensors.ts';
import type { Coefficient, PermeabilitySpec } from '../types.ts';
import { checkRange, partsOf } from './values.ts';

type Inputs = Pick<SamplerOptions, 'files' | 'formulas' | 'pacer'>;

/** A scalar or a tensor on the cells, before any stroke. */
interface Layer {
  readonly field: TensorField;
  /** At points of one cell, with the field's components; nothing where no formula varies. */
  readonly at?: (cell: number, points: Float64Array) => Float64Array | undefined;
}

/** A coefficient before any stroke. The brush paints its first layer, `rock`. */
export interface Unpainted {
  readonly rock: Rock;
  /** One for a tensor, and else one for each component. */
  readonly layers: readonly Layer[];
}

export async function sampleCoefficient(
  spec: CoefficientSpec,
  written: PermeabilitySpec,
  domain: Domain,
  inputs: Inputs,
): Promise<Unpainted> {
  const { mesh, whole, cells } = domain;
  const notices: string[] = [];
  const zero = (): Layer => ({ field: { components: 1, values: new Float64Array(cells.length) } });

  async function sample(part: PermeabilitySpec, place: string): Promise<Layer> {
    const functions: PointFunction['at'][] = [];
    const functionOf = new Int32Array(whole.cellCount).fill(-1);
    const sampler = new Sampler({
      ...inputs,
      mesh: whole,
      quantity: 'value',
      notices,
      onFormula(members, at) {
        for (const cell of members) functionOf[cell] = functions.length;
        functions.push(at);
      },
    });
    const field = await sampler.tensors(part, cells, place);
    if (field.components > 1 && spec.type !== 'tensor') {
      throw new InputError(`${place}: must be one value on each cell, not a tensor.`);
    }
    if (functions.length === 0) return { field };
    if (field.components === 1) {
      return { field, at: (cell, points) => functions[functionOf[cells[cell]]]?.(points) };
    }
    return Array.isArray(part) ? { field, at: await entrywise(part, place) } : { field };
  }

  async function entrywise(
    entries: Coefficient[] | Coefficient[][],
    place: string,
  ): Promise<Layer['at']> {
    const rows = entries.map((row) => (Array.isArray(row) ? row : [row]));
    const layers = await Promise.all(
      rows.map((row) => Promise.all(row.map((entry) => sample(entry, place)))),
    );
    const full = Array.isArray(entries[0]);
    return (cell, points) => {
      const k = layers.map((row) => row.map((layer) => layerAt(layer, cell, points)));
      const diagonal = k.map((row, i) => row[full ? i : 0]);
      return tensorsFromEntries(mesh.axes, diagonal, full ? k : undefined).values;
    };
  }

  const place = `coefficients.${spec.id}`;
  let layers: Layer[];
  if (spec.type === 'tensor') layers = [await sample(written, place)];
  else {
    layers = Array.from({ length: COMPONENTS[spec.type] }, zero);
    for (const part of partsOf(spec, written as Coefficient, mesh.axes, place)) {
      layers[part.component] = await sample(part.written, part.place);
    }
  }
  for (const { field } of layers) {
    checkField(field, spec, (cell) => `in ${describeCell(mesh, cell)}`);
  }
  return { rock: { domain, permeability: layers[0].field, notices }, layers };
}

/** The coefficient with `painted` in place of its first layer. Paint hides a formula. */
export function cellData(
  spec: CoefficientSpec,
  mesh: Mesh,
  { layers: [first, ...others] }: Pick<Unpainted, 'layers'>,
  painted: TensorField,
): CellData {
  const layers = [paintedLayer(first, painted), ...others];
  const varies = layers.some(({ at }) => at);
  return {
    components: painted.components * layers.length,
    values: interleave(layers.map(({ field }) => field.values)),
    varies,
    at(cell, points) {
      const parts = layers.map((layer) => layerAt(layer, cell, points));
      const at = (k: number): string =>
        `at ${formatPoint(mesh.axes.map((axis) => points[3 * k + axis]))}`;
      if (varies) for (const values of parts) checkField({ ...painted, values }, spec, at);
      return interleave(parts);
    },
  };
}

function paintedLayer(layer: Layer, painted: TensorField): Layer {
  const { field, at } = layer;
  if (painted === field) return layer;
  if (!at) return { field: painted };
  const { components } = painted;
  const before = widenField(field, components).values;
  return {
    field: painted,
    at(cell, points) {
      for (let k = components * cell; k < components * (cell + 1); k++) {
        if (before[k] !== painted.values[k]) return undefined;
      }
      const values = at(cell, points);
      return values && widenField({ components: field.components, values }, components).values;
    },
  };
}

function layerAt({ field, at }: Layer, cell: number, points: Float64Array): Float64Array {
  const exact = at?.(cell, points);
  if (exact) return exact;
  const { components, values } = field;
  const repeated = new Float64Array((components * points.length) / 3);
  for (let k = 0; k < repeated.length; k++) {
    repeated[k] = values[components * cell + (k % components)];
  }
  return repeated;
}

function interleave(parts: readonly Float64Array[]): Float64Array {
  const count = parts.length;
  if (count === 1) return parts[0];
  const values = new Float64Array(count * parts[0].length);
  for (let k = 0; k < values.length; k++) values[k] = parts[k % count][Math.floor(k / count)];
  return values;
}

/** A tensor's diagonal must be in range, and one that must be positive also definite. */
function checkField(
  { components, values }: { components: Components; values: Float64Array },
  spec: CoefficientSpec,
  describe: (item: number) => string,
): void {
  const place = `coefficients.${spec.id}`;
  const width = Math.min(components, 3);
  const diagonal = components === 6 ? values.filter((_, k) => k % 6 < 3) : values;
  checkRange(diagonal, spec, place, (k) => describe(Math.floor(k / width)));
  if (components < 6 || (spec.range?.above ?? spec.range?.atLeast ?? -1) < 0) return;
  for (let at = 0; at < values.length; at += 6) {
    const coupled = values[at + 3] !== 0 || values[at + 4] !== 0 || values[at + 5] !== 0;
    if (!coupled || isDefinite(values, at)) continue;
    throw new InputError(
      `${place}: the tensor ${describe(at / 6)} is indefinite or singular; it must be positive definite.`,
    );
  }
}
