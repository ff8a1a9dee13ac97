import {
  centreValues,
  type Measure,
  measureAll,
  measuresOf,
  nodeMeans,
} from '../../analysis/measures.ts';
import { pointSampler } from '../../analysis/point-sampler.ts';
import { formatNumber } from '../../core/format.ts';
import { QUADRILATERAL, SHAPES, TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { COMPONENTS, type FieldSpec, type PhysicsSolution } from '../../problem/physics.ts';
import { type Arrow, type Lattice, traceArrows } from '../arrows.ts';
import { contourStep, type Field, type Range, rangeOf } from '../fields.ts';
import { latticeOn, orderFor } from '../lattice.ts';
import {
  isPlane,
  planeGeometry,
  QUADRILATERAL_CORNERS,
  TRIANGLE_CORNERS,
} from '../plane-geometry.ts';

/** Values of one field for each picture, which is what a drag of the brush can bear. */
const SAMPLES = 200_000;
/** Beyond this a cell is a pixel or two wide. */
const MAX_DETAILED_CELLS = 150_000;
/** Colours span this ratio at most, on a logarithmic scale. */
const LOG_RATIO = 1e6;
/** Colours leave out this share of the samples at each end, if that narrows their range by this factor. */
const PEAK_SHARE = 0.005;
const PEAK_FACTOR = 1.5;
const RANGE_SAMPLES = 20_000;

/** A jump between cells below this share of the displacement is closed: it would draw as specks. */
const HAIRLINE = 0.015;

/** How a displacement moves the mesh. */
export interface Deformation {
  /** The longest displacement, as a share of the mesh's longest side. */
  readonly largest: number;
  /** On a plane mesh: what it adds to `PlaneGeometry.positions`. */
  readonly shifts?: Float32Array;
}

/** A field's values at the cells' centres, and on the lattices or else at the nodes. */
interface Samples {
  readonly centres: Float64Array;
  readonly inside: Float64Array;
}

/** What can be drawn of a solution of any physics. Each field is sampled once. */
export class PhysicsPictures {
  readonly measures: readonly Measure[];
  /** The highest of any field. */
  readonly degree: number;
  private readonly mesh: Mesh;
  private readonly solution: PhysicsSolution;
  /** Of the lattices in a plane mesh's triangles; 0 for none. */
  private readonly order: number;
  private readonly samples = new Map<string, Samples>();

  constructor(mesh: Mesh, solution: PhysicsSolution) {
    this.mesh = mesh;
    this.solution = solution;
    this.measures = solution.report.fields.flatMap((field) => measuresOf(field, mesh.axes));
    this.degree = Math.max(...Object.values(solution.fields).map(({ degree }) => degree));
    const triangles = mesh.cells.nodeStart[mesh.cellCount] - 2 * mesh.cellCount;
    // A bilinear function is quadratic along a diagonal.
    const degree = this.degree === 1 && triangles > mesh.cellCount ? 2 : this.degree;
    const detailed = isPlane(mesh) && mesh.cellCount <= MAX_DETAILED_CELLS;
    this.order = detailed ? orderFor(degree, triangles, SAMPLES) : 0;
  }

  withRole(role: FieldSpec['role']): FieldSpec | undefined {
    return this.solution.report.fields.find((field) => field.role === role);
  }

  /** The field that arrows show: a flow, or else the first vector. */
  vectorField(): FieldSpec | undefined {
    return this.withRole('flow') ?? this.solution.report.fields.find((f) => f.type === 'vector');
  }

  /** Blank if the method has changed, and the new one has no such field. */
  field(id: string): Field {
    const measure = this.measures.find((candidate) => candidate.id === id);
    if (!measure) return { values: new Float64Array(this.mesh.cellCount).fill(NaN) };
    const { centres, inside } = this.sampled(measure.field);
    const part = (of: Measure): { values: Float64Array; detail?: Float64Array } => ({
      values: measureAll(of, centres),
      detail: this.order > 0 ? measureAll(of, inside) : undefined,
    });
    const own = { ...part(measure), order: this.order };
    const sibling = (name: string): Measure | undefined =>
      this.measures.find((other) => other.id === `${id}.${name}`);
    const [imaginary, amplitude] = [sibling('imaginary'), sibling('amplitude')];
    if (imaginary && amplitude) {
      const { range, caveat } = colourRange(amplitude, measureAll(amplitude, inside));
      const reach = range[1] || 1;
      const peak =
        caveat &&
        `The amplitude peaks at ${formatNumber(rangeOf(measureAll(amplitude, inside))[1], 3)}.`;
      return { ...own, range: [-reach, reach], caveat: peak, imaginary: part(imaginary) };
    }
    return {
      ...own,
      ...colourRange(measure, own.detail ?? measureAll(measure, inside)),
    };
  }

  /**
   * Of the first scalar, such as a pressure, unless another is on show. Without one, of what is on
   * show, but for tensors and waves, whose contours would be a tangle.
   */
  contours(shown: string | undefined): Field | undefined {
    const smooth = this.measures.filter(({ field }) => this.solution.fields[field.id].degree > 0);
    const scalars = smooth.filter(({ field }) => field.type === 'scalar');
    const isShown = ({ id }: Measure): boolean => id === shown;
    const measure = scalars.find(isShown) ?? scalars.at(0) ?? smooth.find(isShown) ?? smooth.at(0);
    if (!measure || measure.field.type === 'tensor') return undefined;
    if (measure.field.type === 'complex' && measure.part !== 'amplitude') return undefined;
    const field = this.field(measure.id);
    const { detail, range, order } = field;
    if (!detail || !range || field.scale === 'log') return undefined;
    // Midway between round values, since a plateau at zero would be scribbled over.
    const shift = range[1] > range[0] ? contourStep(range) / 2 : 0;
    return {
      values: [],
      at: 'node',
      order,
      detail: detail.map((value) => value + shift),
      range: [range[0] + shift, range[1] + shift],
    };
  }

  arrows(lattice: Lattice): Arrow[] {
    const spec = this.vectorField();
    if (!spec) return [];
    const { axes, bounds } = this.mesh;
    const sample = pointSampler(this.mesh, this.solution.fields[spec.id]);
    const point = Float64Array.from(bounds.min);
    const vector = new Float64Array(3);
    return traceArrows(lattice, (x, y, out) => {
      [point[axes[0]], point[axes[1]]] = [x, y];
      if (!sample(point, vector)) return false;
      [out[0], out[1]] = [vector[axes[0]], vector[axes[1]]];
      return true;
    });
  }

  deformation(): Deformation | undefined {
    const spec = this.withRole('displacement');
    if (!spec) return undefined;
    const { mesh } = this;
    const { min, max } = mesh.bounds;
    const extent = Math.max(...max.map((end, axis) => end - min[axis]));
    const largest = rangeOf(this.field(spec.id).values)[1] / extent;
    if (!isPlane(mesh)) return { largest };
    const corners = this.onLattices(spec, 1);
    const means = nodeMeans(mesh, spec, this.solution.fields[spec.id]);
    const { owners } = planeGeometry(mesh);
    const shifts = owners.map((_, k) => {
      const own = corners[3 * (k >> 1) + mesh.axes[k & 1]] / extent;
      const shared = means[3 * owners[k | 1] + mesh.axes[k & 1]] / extent;
      return Math.abs(own - shared) < HAIRLINE * largest ? shared : own;
    });
    return { largest, shifts };
  }

  private sampled(spec: FieldSpec): Samples {
    const known = this.samples.get(spec.id) ?? {
      centres: centreValues(this.mesh, spec, this.solution.fields[spec.id]),
      inside:
        this.order > 0
          ? this.onLattices(spec, this.order)
          : nodeMeans(this.mesh, spec, this.solution.fields[spec.id]),
    };
    this.samples.set(spec.id, known);
    return known;
  }

  /** In each triangle of `planeGeometry`. */
  private onLattices({ id, type }: FieldSpec, order: number): Float64Array {
    const { cellCount, cells } = this.mesh;
    const pointsOf = (shape: number, corners: readonly number[]): number[][] =>
      corners.flatMap((_, k) =>
        k % 3
          ? []
          : latticeOn(
              order,
              corners.slice(k, k + 3).map((node) => SHAPES[shape].nodes[node]),
            ),
      );
    const inTriangle = pointsOf(TRIANGLE, TRIANGLE_CORNERS);
    const inQuadrilateral = pointsOf(QUADRILATERAL, QUADRILATERAL_CORNERS);
    const value = new Float64Array(COMPONENTS[type]);
    const triangles = cells.nodeStart[cellCount] - 2 * cellCount;
    const values = new Float64Array(value.length * inTriangle.length * triangles);
    const field = this.solution.fields[id];
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      for (const local of cells.shapes[cell] === TRIANGLE ? inTriangle : inQuadrilateral) {
        field.sample(cell, local, value);
        for (let i = 0; i < value.length; i++) values[at++] = value[i];
      }
    }
    return values;
  }
}

/** Signed measures have zero in the middle. `everywhere` holds the extremes. */
function colourRange(
  { signed, field }: Measure,
  everywhere: Float64Array,
): Pick<Field, 'scale' | 'caveat'> & { range: Range } {
  if (!signed && field.scale === 'log') {
    const [low, high] = rangeOf(everywhere, 'log');
    return { scale: 'log', range: [Math.max(low, high / LOG_RATIO), high] };
  }
  const whole = rangeOf(everywhere);
  let [low, high] = whole;
  let caveat: string | undefined;
  if (field.peaked ?? (field.type === 'tensor' || field.type === 'complex')) {
    const stride = Math.ceil(everywhere.length / RANGE_SAMPLES);
    const sorted = everywhere.filter((_, k) => k % stride === 0).sort();
    const skipped = Math.floor(PEAK_SHARE * sorted.length);
    const usual = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
    const width = usual[1] - usual[0];
    if (width > 1e-6 * Math.max(-low, high) && high - low > PEAK_FACTOR * width) {
      [low, high] = [
        usual[0] - low > 0.25 * width ? usual[0] : low,
        high - usual[1] > 0.25 * width ? usual[1] : high,
      ];
      caveat = `With its peaks: ${whole.map((end) => formatNumber(end, 3)).join(' to ')}.`;
    }
  }
  const reach = Math.max(-low, high);
  return { range: signed && reach > 0 ? [-reach, reach] : [low, high], caveat };
}
