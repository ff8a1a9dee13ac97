import { faceOutflow } from '../mesh/faces.ts';
import { faceArea, faceCentre } from '../mesh/geometry.ts';
import { FLUX, PRESSURE, type Problem } from '../problem/types.ts';

/** Lengths, areas and pressures that agree to this share count as equal. */
const AGREEMENT = 1e-9;

export interface PermeabilityMeans {
  readonly arithmetic: number;
  readonly geometric: number;
  readonly harmonic: number;
}

export type EffectivePermeability = PermeabilityMeans &
  (
    | { /** Along `axis`. */ readonly effective: number; readonly axis: number }
    | {
        readonly effective?: undefined;
        /** Why there is none, as a clause. */ readonly reason: string;
      }
  );

/**
 * The K of the uniform box that would pass the same flow, as in a permeameter: flow × length over
 * area × pressure drop. It needs two opposite sides at two pressures, and nothing else that drives.
 * The flow through fractures counts; the means are of the rock alone.
 */
export function effectivePermeability(
  problem: Problem,
  flux: Float64Array,
  transient = false,
  fractureFlux: readonly Float64Array[] = [],
): EffectivePermeability {
  const setUp = transient ? 'the flow is transient' : findPermeameter(problem);
  if (typeof setUp === 'string')
    return { ...permeabilityMeans(problem, problem.mesh.axes), reason: setUp };
  const { axis, outlet, gradient, area } = setUp;
  let flow = outlet.reduce((sum, face) => sum + flux[face], 0);
  problem.fractures?.layers.forEach(({ mesh, namedBoundaries }, k) => {
    const ends = namedBoundaries.find(({ name }) => name === `${'xyz'[axis]}max`)?.members ?? [];
    for (const face of ends) flow += faceOutflow(mesh, fractureFlux[k], face);
  });
  return { ...permeabilityMeans(problem, [axis]), effective: flow / (area * gradient), axis };
}

/** Weighted by volume. A cell's K is the geometric mean of its diagonal entries along `axes`. */
function permeabilityMeans(
  { mesh, permeability }: Problem,
  axes: readonly number[],
): PermeabilityMeans {
  const { components, values } = permeability;
  let [volume, sum, logSum, inverseSum] = [0, 0, 0, 0];
  mesh.cellVolumes.forEach((weight, cell) => {
    let log = 0;
    for (let k = 0; k < axes.length; k++) {
      log += Math.log(values[components === 1 ? cell : components * cell + axes[k]]) / axes.length;
    }
    volume += weight;
    logSum += weight * log;
    sum += weight * Math.exp(log);
    inverseSum += weight * Math.exp(-log);
  });
  return {
    arithmetic: sum / volume,
    geometric: Math.exp(logSum / volume),
    harmonic: volume / inverseSum,
  };
}

interface Permeameter {
  readonly axis: number;
  /** The faces on the high side of the axis. */
  readonly outlet: readonly number[];
  /** The fall in potential per unit length along the axis. */
  readonly gradient: number;
  readonly area: number;
}

function findPermeameter(problem: Problem): Permeameter | string {
  const { mesh, boundary, sources, links, gravity } = problem;
  if (links.length > 0 || sources.some((source) => source !== 0))
    return 'wells or sources add to the flow';
  if (
    problem.fractures?.layers.some(
      (layer) => layer.sources.some(Boolean) || layer.ownEnds.length > 0,
    )
  )
    return 'fractures have sources or conditions of their own';
  if (mesh.axes.length !== mesh.dimension && !mesh.sheets)
    return 'the mesh is a tilted or curved surface';
  const open: { face: number; centre: Float64Array; potential: number }[] = [];
  for (let k = 0; k < boundary.kinds.length; k++) {
    if (boundary.kinds[k] === FLUX && boundary.values[k] === 0) continue;
    if (boundary.kinds[k] !== PRESSURE) return 'a boundary has a given flux or leaks';
    const centre = new Float64Array(3);
    faceCentre(mesh, mesh.boundaryFaces[k], centre);
    const weight = gravity?.reduce((sum, g, i) => sum + g * centre[i], 0) ?? 0;
    open.push({ face: mesh.boundaryFaces[k], centre, potential: boundary.values[k] - weight });
  }

  const { min, max } = mesh.sheets?.box ?? mesh.bounds;
  for (const axis of mesh.axes) {
    const length = max[axis] - min[axis];
    const area = mesh.axes.reduce(
      (product, i) => (i === axis ? product : product * (max[i] - min[i])),
      1,
    );
    // Fractures cover no area of a side, and their staircases do not lie on it: they go by name.
    const named = ['min', 'max'].map(
      (end) =>
        new Set(problem.namedBoundaries.find(({ name }) => name === 'xyz'[axis] + end)?.members),
    );
    const sides = [min[axis], max[axis]].map((level, end) =>
      open.filter(({ face, centre }) =>
        mesh.sheets ? named[end].has(face) : Math.abs(centre[axis] - level) <= AGREEMENT * length,
      ),
    );
    const isWhole = (side: typeof open, end: number): boolean =>
      mesh.sheets
        ? side.length > 0 && side.length === named[end].size
        : Math.abs(side.reduce((sum, { face }) => sum + faceArea(mesh, face), 0) - area) <=
          AGREEMENT * area;
    if (sides[0].length + sides[1].length < open.length || !sides.every(isWhole)) continue;
    const drop = sides[0][0].potential - sides[1][0].potential;
    const isEven = (side: typeof open): boolean =>
      side.every(
        ({ potential }) => Math.abs(potential - side[0].potential) <= AGREEMENT * Math.abs(drop),
      );
    if (!sides.every(isEven)) return 'the pressure varies along a side';
    if (drop === 0) return 'the two sides have the same pressure';
    return { axis, outlet: sides[1].map(({ face }) => face), gradient: drop / length, area };
  }
  return 'it needs a pressure on the whole of two opposite sides, and no flow through the others';
}
