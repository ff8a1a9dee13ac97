import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import type { Pacer } from '../../core/pacer.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import type { PointFunction } from '../../expression/evaluate.ts';
import { centroidSamples, gatherCentroids } from '../../media/frame.ts';
import { cellAverages } from '../../mesh/averages.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Quantity } from '../imports/channels.ts';
import type { SceneFiles } from '../imports/files.ts';
import { suggest } from '../suggest.ts';
import type { Coefficient, FileCoefficient, Formula, PermeabilitySpec } from '../types.ts';
import { checkAxisCount, checkFinite, type Formulas } from './formulas.ts';
import { findMembers, groupNames } from './groups.ts';
import { type Partition, patternOf, samplePicture, sampleRandom } from './media.ts';
import {
  type Components,
  copyTensor,
  emptyField,
  gatherField,
  rotatedTensors,
  tensorsFromEntries,
} from './tensors.ts';

/** Above this many cells, formulas are averaged with two Gauss points an axis, not three. */
const FINE_MESH = 200_000;

export interface SamplerOptions {
  readonly mesh: Mesh;
  readonly files: SceneFiles;
  readonly formulas: Formulas;
  readonly pacer: Pacer;
  readonly quantity: Quantity;
  /** Takes what the user should know about the files that are read. */
  readonly notices: string[];
  /** Average formulas over each cell, instead of taking them at its centroid. */
  readonly average?: boolean;
  /** Is told of each formula that varies, and of the cells where it holds. */
  onFormula?(cells: Int32Array, at: PointFunction['at']): void;
}

/** Evaluates coefficients on some of a mesh's cells. NaN marks a cell that a file makes inactive. */
export class Sampler {
  private readonly options: SamplerOptions;
  private readonly mesh: Mesh;

  constructor(options: SamplerOptions) {
    this.options = options;
    this.mesh = options.mesh;
  }

  async scalars(spec: Coefficient, cells: Int32Array, place: string): Promise<Float64Array> {
    const { components, values } = await this.tensors(spec, cells, place);
    if (components === 1) return values;
    throw new InputError(
      `${place}: the file has ${components} values a cell, where one is needed.`,
    );
  }

  async tensors(spec: PermeabilitySpec, cells: Int32Array, place: string): Promise<TensorField> {
    const { mesh, files, formulas } = this.options;
    const scalar = (values: Float64Array): TensorField => ({ components: 1, values });
    if (typeof spec !== 'object') return scalar(this.formula(spec, cells, place));
    if (Array.isArray(spec)) {
      if (Array.isArray(spec[0])) return this.matrix(spec as Coefficient[][], cells, place);
      return tensorsFromEntries(mesh.axes, await this.row(spec as Coefficient[], cells, place));
    }
    if ('principal' in spec) {
      const principal = await this.row(spec.principal, cells, `${place}.principal`);
      const plain = new Sampler({ ...this.options, quantity: 'value' });
      const angles = await plain.scalars(spec.angle ?? 0, cells, `${place}.angle`);
      return rotatedTensors(mesh.axes, principal, angles);
    }
    if ('file' in spec) return this.file(spec, cells, place);
    if ('regions' in spec) return this.merge(this.byRegion(spec, cells, place), cells);
    const samples = centroidSamples(mesh, cells);
    if ('random' in spec) {
      const values = await sampleRandom(spec.random, samples, this.options, `${place}.random`);
      return scalar(checkFinite(values, place, (k) => `in ${describeCell(mesh, cells[k])}`));
    }
    if ('picture' in spec) return scalar(await samplePicture(spec.picture, samples, files));
    return this.merge(patternOf(spec, samples, formulas, place), cells);
  }

  private formula(formula: Formula, cells: Int32Array, place: string): Float64Array {
    const { mesh, formulas, average } = this.options;
    const { constant, at } = formulas.compile(formula, place);
    if (constant === undefined) this.options.onFormula?.(cells, at);
    let values: Float64Array;
    if (constant !== undefined) values = new Float64Array(cells.length).fill(constant);
    else if (average) values = cellAverages(mesh, cells, at, mesh.cellCount > FINE_MESH ? 2 : 3);
    else values = at(gatherCentroids(mesh, cells));
    return checkFinite(values, place, (k) => `in ${describeCell(mesh, cells[k])}`);
  }

  private async file(
    spec: FileCoefficient,
    cells: Int32Array,
    place: string,
  ): Promise<TensorField> {
    const { sampleFile } = await import('../imports/sample.ts');
    try {
      const { uncut } = this.mesh;
      const field = await sampleFile(
        spec,
        uncut?.mesh ?? this.mesh,
        this.options.files,
        this.options,
      );
      if (uncut)
        return gatherField(
          field,
          cells.map((cell) => uncut.parents[cell]),
        );
      return cells.length === this.mesh.cellCount ? field : gatherField(field, cells);
    } catch (error) {
      // The same error goes on, since it may carry what a dialog needs to ask the user.
      if (error instanceof InputError) error.message = `${place}: ${error.message}`;
      throw error;
    }
  }

  private async row(row: Coefficient[], cells: Int32Array, place: string): Promise<Float64Array[]> {
    checkAxisCount(row, this.mesh.axes.length, place);
    const entries: Float64Array[] = [];
    for (const [k, entry] of row.entries()) {
      entries.push(await this.scalars(entry, cells, `${place}[${k}]`));
    }
    return entries;
  }

  private async matrix(
    rows: Coefficient[][],
    cells: Int32Array,
    place: string,
  ): Promise<TensorField> {
    checkAxisCount(rows, this.mesh.axes.length, place);
    const k: Float64Array[][] = [];
    for (const [i, row] of rows.entries()) {
      k.push(await this.row(row, cells, `${place}[${i}]`));
      for (let j = 0; j < i; j++) {
        const at = k[i][j].findIndex(
          (value, c) => Math.abs(value - k[j][i][c]) > 1e-12 * Math.sqrt(k[i][i][c] * k[j][j][c]),
        );
        if (at < 0) continue;
        throw new InputError(
          `${place}: the tensor is not symmetric in ${describeCell(this.mesh, cells[at])}: ` +
            `[${j}][${i}] is ${formatNumber(k[j][i][at], 13)} and ` +
            `[${i}][${j}] is ${formatNumber(k[i][j][at], 13)}.`,
        );
      }
    }
    const diagonal = k.map((row, i) => row[i]);
    return tensorsFromEntries(this.mesh.axes, diagonal, k);
  }

  /** Where regions overlap, the smaller one wins: it is the more particular. */
  private byRegion(
    spec: { regions: Record<string, PermeabilitySpec>; default?: PermeabilitySpec },
    cells: Int32Array,
    place: string,
  ): Partition {
    const { mesh } = this;
    const regions = Object.entries(spec.regions).map(([name, value]) => {
      const members = findMembers(mesh.regions, name);
      if (members) return { members, spec: value, place: `${place}.regions.${name}` };
      const known = suggest(name, groupNames(mesh.regions), 'regions');
      throw new InputError(`${place}.regions: unknown region "${name}". ${known}`);
    });
    regions.sort((a, b) => b.members.length - a.members.length);
    const regionOf = new Int32Array(mesh.cellCount).fill(regions.length);
    regions.forEach(({ members }, k) => members.forEach((cell) => (regionOf[cell] = k)));
    const types = cells.map((cell) => regionOf[cell]);
    if (spec.default !== undefined) {
      return { types, parts: [...regions, { spec: spec.default, place: `${place}.default` }] };
    }
    const uncovered = cells.filter((cell) => regionOf[cell] === regions.length);
    if (uncovered.length === 0) return { types, parts: regions };
    const home = mesh.regions.find(({ members }) => members.includes(uncovered[0]));
    throw new InputError(
      `${place}.regions: no value for ${formatCount(uncovered.length)} of the cells, such as ` +
        `${describeCell(mesh, uncovered[0])} in ${home ? `region "${home.name}"` : 'no region'}. ` +
        `Add ${home ? 'that region or ' : ''}a "default".`,
    );
  }

  /** Samples each part on its own cells only, so that it may be undefined elsewhere. */
  private async merge({ types, parts }: Partition, cells: Int32Array): Promise<TensorField> {
    const counts = new Int32Array(parts.length);
    for (let k = 0; k < types.length; k++) counts[types[k]]++;
    const subsets = Array.from(counts, (count) => new Int32Array(count));
    const ranks = new Int32Array(cells.length);
    for (let k = cells.length - 1; k >= 0; k--) {
      ranks[k] = --counts[types[k]];
      subsets[types[k]][ranks[k]] = cells[k];
    }
    const fields: TensorField[] = [];
    for (const [k, { spec, place }] of parts.entries()) {
      fields.push(await this.tensors(spec, subsets[k], place));
    }
    const components = fields.reduce((most, field) => Math.max(most, field.components), 1);
    const merged = emptyField(components as Components, cells.length);
    for (let k = 0; k < cells.length; k++) copyTensor(fields[types[k]], ranks[k], merged, k);
    return merged;
  }
}
