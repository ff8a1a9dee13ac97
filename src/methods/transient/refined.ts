import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import { gather, maxAbs } from '../../linalg/vector.ts';
import { buildMesh } from '../../mesh/build.ts';
import { firstCell, neighbourCell } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { parentCells, parentFaces } from '../../mesh/refine/parents.ts';
import { refineUniformly } from '../../mesh/refine/uniform.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import type { Clock, StepProblem } from '../../problem/time.ts';
import { FLUX, type MethodContext } from '../../problem/types.ts';
import { marchHybrid } from '../hybrid/march.ts';
import { boundViolations, workingDiagnostics } from './bounds.ts';
import { GAUGE_LIMIT, rippleGauge } from './gauge.ts';

const MAX_FINE_CELLS = 1_000_000;

/** Solves on a mesh fine enough for the time step, and gives each cell and face its parts' total. */
export async function marchRefined(
  first: StepProblem,
  context: MethodContext,
  clock: Clock,
): Promise<void> {
  const { mesh } = first;
  const gauge = maxAbs(rippleGauge(first));
  const rounds = Math.max(0, Math.ceil(Math.log2(gauge / GAUGE_LIMIT) / 2));
  const cells = mesh.cellCount * 2 ** (mesh.dimension * rounds);
  if (rounds > 0 && cells > MAX_FINE_CELLS) {
    throw new InputError(
      `the ripple gauge is ${formatNumber(gauge, 3)}, and refining that away would take ` +
        `${formatNumber(cells, 3)} cells; the limit is ${formatCount(MAX_FINE_CELLS)}. ` +
        'Take longer steps, or lump.',
    );
  }
  let source: MeshSource = mesh;
  for (let round = 0; round < rounds; round++) source = refineUniformly(source);
  const nest = new Nest(mesh, rounds > 0 ? buildMesh(source) : mesh);
  const start = nest.refine(first, nest.inherit(first.step.previous));
  let { previous } = start.step;
  let violation = 0;

  return marchHybrid(start, context, (advance) =>
    clock(async (coarse) => {
      const problem = nest.refine(coarse, previous);
      const fine = await advance(problem);
      previous = fine.pressure;
      violation = Math.max(violation, maxAbs(boundViolations(nest.fine, fine, coarse.step.bounds)));
      const linkOutflow = new Float64Array(coarse.links.length);
      const partsPerLink = problem.links.length / coarse.links.length;
      fine.linkOutflow.forEach((flow, k) => (linkOutflow[Math.floor(k / partsPerLink)] += flow));
      return {
        ...fine,
        pressure: nest.total(fine.pressure.map((p, cell) => p * nest.shares[cell])),
        stored: fine.stored && nest.total(fine.stored),
        flux: nest.faceTotals(fine.flux),
        linkOutflow,
        traces: undefined,
        diagnostics: workingDiagnostics(nest.fine, violation),
      };
    }),
  );
}

/** A mesh and its uniform refinement. */
class Nest {
  readonly fine: Mesh;
  /** Each fine cell's share of its parent's volume. */
  readonly shares: Float64Array;
  private readonly coarse: Mesh;
  private readonly parents: Int32Array;
  /** The coarse face that each fine one lies in, or -1. */
  private readonly parentFaces: Int32Array;
  /** For each fine boundary face, its parent's place in the boundary and its share of the area. */
  private readonly rim: { places: Int32Array; shares: Float64Array };

  constructor(coarse: Mesh, fine: Mesh) {
    this.coarse = coarse;
    this.fine = fine;
    const parents = (this.parents = parentCells(coarse, fine));
    this.shares = fine.cellVolumes.map((v, cell) => v / coarse.cellVolumes[parents[cell]]);

    const outer = allIndices(fine.faceCount).filter((face) => {
      const cell = firstCell(fine, face);
      return parents[neighbourCell(fine, face, cell)] !== parents[cell];
    });
    this.parentFaces = new Int32Array(fine.faceCount).fill(-1);
    parentFaces(coarse, { mesh: fine, parents }, outer).forEach(
      (parent, k) => (this.parentFaces[outer[k]] = parent),
    );

    const placeOf = new Map(Array.from(coarse.boundaryFaces, (face, k) => [face, k]));
    const places = fine.boundaryFaces.map((face) => placeOf.get(this.parentFaces[face]) ?? -1);
    const areas = Float64Array.from(fine.boundaryFaces, (face) => faceArea(fine, face));
    const totals = new Float64Array(placeOf.size);
    areas.forEach((area, k) => (totals[places[k]] += area));
    this.rim = { places, shares: areas.map((area, k) => area / totals[places[k]]) };
  }

  /** Each fine cell takes its parent's values, of which there are `components`. */
  inherit(values: Float64Array, components = 1): Float64Array {
    return gather(values, components, this.parents);
  }

  total(values: Float64Array): Float64Array {
    const totals = new Float64Array(this.coarse.cellCount);
    values.forEach((value, cell) => (totals[this.parents[cell]] += value));
    return totals;
  }

  faceTotals(flux: Float64Array): Float64Array {
    const totals = new Float64Array(this.coarse.faceCount);
    this.parentFaces.forEach((parent, face) => {
      if (parent < 0) return;
      const agrees = this.parents[firstCell(this.fine, face)] === firstCell(this.coarse, parent);
      totals[parent] += agrees ? flux[face] : -flux[face];
    });
    return totals;
  }

  /** The coarse problem's data, constant in each of its cells and faces. */
  refine(problem: StepProblem, previous: Float64Array): StepProblem {
    const { permeability, boundary, step } = problem;
    const { parents, shares, rim } = this;
    const divide = (totals: Float64Array): Float64Array =>
      shares.map((share, cell) => share * totals[parents[cell]]);
    const kinds = Uint8Array.from(rim.places, (place) => boundary.kinds[place]);
    const children = new Map(problem.links.map(({ cell }) => [cell, [] as number[]]));
    if (children.size > 0) parents.forEach((parent, cell) => children.get(parent)?.push(cell));
    return {
      mesh: this.fine,
      permeability: {
        ...permeability,
        values: this.inherit(permeability.values, permeability.components),
      },
      sources: divide(problem.sources),
      links: problem.links.flatMap(({ cell: parent, conductance, pressure }) =>
        (children.get(parent) ?? []).map((cell) => ({
          cell,
          conductance: conductance * shares[cell],
          pressure,
        })),
      ),
      boundary: {
        kinds,
        values: rim.shares.map(
          (share, k) => boundary.values[rim.places[k]] * (kinds[k] === FLUX ? share : 1),
        ),
        conductances: rim.shares.map((share, k) => share * boundary.conductances[rim.places[k]]),
      },
      namedBoundaries: [],
      step: { ...step, conductances: divide(step.conductances), previous },
    };
  }
}
