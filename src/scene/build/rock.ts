import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import type { PointFunction } from '../../expression/evaluate.ts';
import { buildMesh } from '../../mesh/build.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { allIndices, keepCells } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Variation } from '../../problem/types.ts';
import type { Coefficient, PermeabilitySpec } from '../types.ts';
import { Sampler, type SamplerOptions } from './coefficients.ts';
import { checkFinite } from './formulas.ts';
import { checkPermeability, gatherField } from './tensors.ts';

/** The part of the scene's mesh that has a permeability. */
export interface Domain {
  /** With its inactive cells. Coefficients are laid over this, so that gaps shift nothing. */
  readonly whole: Mesh;
  readonly mesh: Mesh;
  /** The cell of `whole` that each cell of `mesh` is. */
  readonly cells: Int32Array;
  readonly notices: readonly string[];
}

export interface Rock {
  readonly domain: Domain;
  readonly permeability: TensorField;
  readonly within?: Variation['permeability'];
  readonly notices: readonly string[];
}

export interface CellValues {
  readonly values: Float64Array;
  readonly notices: readonly string[];
}

export interface Sources extends CellValues {
  readonly density?: Variation['source'];
}

const TIGHT_POROSITY = 1e-3;

type Inputs = Pick<SamplerOptions, 'files' | 'formulas' | 'pacer'>;

/** K before any stroke. The domain is `previous` itself if the same cells are active. */
export async function buildRock(
  spec: PermeabilitySpec,
  whole: Mesh,
  inputs: Inputs,
  previous?: Domain,
): Promise<Rock> {
  const all = allIndices(whole.cellCount);
  const notices: string[] = [];
  const sampler = new Sampler({ ...inputs, mesh: whole, quantity: 'permeability', notices });
  const sampled = await sampler.tensors(spec, all, 'permeability');
  const field = whole.sheets ? transmissivities(whole, sampled) : sampled;
  const active = new Uint8Array(whole.cellCount).fill(1);
  let complete = true;
  for (let k = 0; k < field.values.length; k++) {
    if (!Number.isNaN(field.values[k])) continue;
    active[Math.floor(k / field.components)] = 0;
    complete = false;
  }
  const cells = complete ? all : all.filter((cell) => active[cell]);
  const unchanged =
    previous?.whole === whole &&
    previous.cells.length === cells.length &&
    (complete || previous.cells.every((cell) => active[cell]));
  const domain = unchanged ? previous : domainOf(whole, cells);
  const permeability = complete ? field : gatherField(field, cells);
  checkPermeability(domain.mesh, permeability);
  if (typeof spec !== 'string') return { domain, permeability, notices };
  const { at } = inputs.formulas.compile(spec, 'permeability');
  const { sheets, regions } = whole;
  const given = new Set(
    sheets?.list.flatMap((sheet, k) => (sheet.permeability ? [...regions[k].members] : [])),
  );
  const within: Rock['within'] = (cell, points) =>
    given.has(cell) ? undefined : at(points).map((value) => value / sampled.values[cell]);
  return { domain, permeability, within, notices };
}

/** On each sheet, its own permeability if it has one, and then times its aperture. */
function transmissivities(
  { sheets, regions }: Mesh,
  { components, values }: TensorField,
): TensorField {
  const scaled = values.slice();
  sheets?.list.forEach(({ permeability, aperture = 1 }, sheet) => {
    for (const cell of regions[sheet].members) {
      for (let k = 0, at = components * cell; k < components; k++, at++) {
        scaled[at] =
          aperture * (permeability === undefined ? values[at] : k < 3 ? permeability : 0);
      }
    }
  });
  return { components, values: scaled };
}

function domainOf(whole: Mesh, cells: Int32Array): Domain {
  if (cells.length === whole.cellCount) return { whole, mesh: whole, cells, notices: [] };
  if (cells.length === 0) {
    throw new InputError('permeability: every cell is inactive (zero or no data).');
  }
  const inactive = whole.cellCount - cells.length;
  const notice =
    `${formatCount(inactive)} of ${formatCount(whole.cellCount)} cells ` +
    `${inactive === 1 ? 'is' : 'are'} inactive (zero or no data) and left out.`;
  return { whole, mesh: buildMesh(keepCells(whole, cells)), cells, notices: [notice] };
}

/** The source integrated over each cell. */
export async function buildSources(
  spec: Coefficient,
  { whole, mesh, cells }: Domain,
  inputs: Inputs,
): Promise<Sources> {
  const notices: string[] = [];
  const formulas: PointFunction['at'][] = [];
  let formulaOf: Int32Array | undefined;
  const sampler = new Sampler({
    ...inputs,
    mesh: whole,
    quantity: 'value',
    notices,
    average: true,
    onFormula(members, at) {
      formulaOf ??= new Int32Array(whole.cellCount).fill(-1);
      for (const cell of members) formulaOf[cell] = formulas.length;
      formulas.push(at);
    },
  });
  const means = await sampler.scalars(spec, cells, 'source');
  const totals = means.map((mean, cell) => mean * mesh.cellVolumes[cell]);
  checkFinite(totals, 'source', (cell) => `in ${describeCell(mesh, cell)}`);
  const density: Sources['density'] = (cell, points) =>
    formulaOf && formulas[formulaOf[cells[cell]]]?.(points);
  return { values: totals, notices, density: formulaOf && density };
}

export async function buildPorosity(
  spec: Coefficient,
  { whole, mesh, cells }: Domain,
  inputs: Inputs,
): Promise<CellValues> {
  const notices: string[] = [];
  const sampler = new Sampler({ ...inputs, mesh: whole, quantity: 'porosity', notices });
  const given = await sampler.scalars(spec, cells, 'porosity');
  // Real data has cells of no porosity, where travel times would be undefined.
  const fromFile = typeof spec === 'object' && 'file' in spec;
  let gaps = 0;
  const values = given.map((value, cell) => {
    if (value > 0 && value <= 1) return value;
    if (value !== 0 || !fromFile) {
      throw new InputError(
        `porosity: the value is ${formatNumber(value)} in ${describeCell(mesh, cell)}; ` +
          'it must be above 0 and at most 1.',
      );
    }
    gaps++;
    return TIGHT_POROSITY;
  });
  mesh.sheets?.list.forEach(({ aperture = 1 }, sheet) => {
    for (const cell of mesh.regions[sheet].members) values[cell] *= aperture;
  });
  const notice = `The porosity is zero or missing in ${formatCount(gaps)} of the cells; ${TIGHT_POROSITY} is used there.`;
  return { values, notices: gaps > 0 ? [...notices, notice] : notices };
}
