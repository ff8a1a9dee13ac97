import { formatNumber } from '../../core/format.ts';
import { dot, extent, maxAbs } from '../../linalg/vector.ts';
import { firstCell } from '../../mesh/faces.ts';
import { parentFaces } from '../../mesh/refine/parents.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { CellFunction, PhysicsResult } from '../../problem/physics.ts';
import { BoundaryFace } from './boundary.ts';
import { type Flow, FlowReader, sideOutflows } from './flow.ts';
import { type Medium, mediumOf } from './fluid.ts';
import type { SolvedFlow } from './single-mesh/system.ts';
import { lifter, type Subdivision } from './subdivision.ts';

const ROUND_OFF = 1e-11;

/** What a method adds. Its fields are on the simplices. */
export type Additions = Partial<Pick<PhysicsResult, 'fields' | 'diagnostics' | 'notices'>>;

export function cellConstants(values: Float64Array): CellFunction {
  return { degree: 0, sample: (cell, _, out) => void (out[0] = values[cell]) };
}

/** A flow on a subdivision as a result on the scene's mesh. */
export function describeFlow(
  subdivision: Subdivision,
  { flow, unknowns, residual }: SolvedFlow,
  tolerance: number,
  { fields, diagnostics = [], notices }: Additions = {},
): PhysicsResult {
  const { mesh } = subdivision.scene;
  const medium = mediumOf(subdivision.problem);
  const lift = lifter(subdivision);
  const all = Object.entries({ ...flowFields(flow, medium), ...fields });
  const outflows = sideOutflows(flow);
  const flux = sceneFluxes(subdivision, outflows);
  const { pressure, speed, divergence, dissipation } = survey(subdivision, flow, medium);
  // What crosses a wall is round-off.
  const noise = ROUND_OFF * maxAbs(flux);
  const boundary = Float64Array.from(mesh.boundaryFaces, (face) =>
    Math.abs(flux[face]) > noise ? flux[face] : 0,
  );
  const { min, max } = extent(pressure);
  const converged = residual <= tolerance && Number.isFinite(maxAbs(flux));
  return {
    status: converged ? 'converged' : 'stalled',
    failure: converged
      ? undefined
      : `round-off leaves a residual of ${formatNumber(residual, 2)}, against a tolerance of ${formatNumber(tolerance)}.`,
    unknowns,
    residual,
    fields: Object.fromEntries(all.map(([id, field]) => [id, lift(field)])),
    flow: { pressure, flux },
    boundary,
    totals: {
      inflow: inflowOf(subdivision, outflows, noise),
      dissipation,
      speed,
      pressureRange: max - min,
    },
    diagnostics: [
      { id: 'divergence', label: 'Largest |div u|', value: divergence },
      ...diagnostics,
    ],
    notices,
  };
}

/** Where the velocity is given, the data count: a wall that holds only weakly leaks a little both ways. */
function inflowOf({ problem }: Subdivision, outflows: Float64Array, noise: number): number {
  const face = new BoundaryFace(problem);
  return problem.conditions.reduce((sum, _, k) => {
    face.moveTo(k);
    const outflow =
      face.hold === 'traction'
        ? outflows[problem.mesh.cellStart[face.cell] + face.local]
        : dot(face.total(), face.normal);
    return outflow < -noise ? sum - outflow : sum;
  }, 0);
}

function flowFields(flow: Flow, medium: Medium): Record<string, CellFunction> {
  const { axes, dimension: d } = flow.mesh;
  const reader = new FlowReader(flow);
  const { velocity, gradient } = reader;
  const { degree } = flow.pair.velocity;
  const field = (own: number, write: (out: Float64Array) => void): CellFunction => ({
    degree: own,
    sample(cell, local, out) {
      reader.at(cell, local);
      write(out);
    },
  });
  const spin = (a: number, b: number): number => gradient[b * d + a] - gradient[a * d + b];
  return {
    velocity: {
      degree,
      sample(cell, local, out) {
        reader.valuesAt(cell, local);
        out.fill(0, 0, 3);
        for (let a = 0; a < d; a++) out[axes[a]] = velocity[a];
      },
    },
    pressure: {
      degree: flow.pair.pressure.degree,
      sample(cell, local, out) {
        reader.valuesAt(cell, local);
        out[0] = reader.pressure;
      },
    },
    vorticity: field(
      degree - 1,
      (out) => (out[0] = d === 2 ? spin(0, 1) : Math.hypot(spin(0, 1), spin(1, 2), spin(2, 0))),
    ),
    divergence: field(degree - 1, (out) => (out[0] = reader.divergence)),
    stress: field(Math.max(degree - 1, flow.pair.pressure.degree), (out) => {
      out.fill(0, 0, 9);
      for (let a = 0; a < d; a++)
        for (let b = 0; b < d; b++) out[3 * axes[a] + axes[b]] = reader.stress(medium, a, b);
    }),
  };
}

/** Through each of the scene's faces. Where the velocity jumps, it is the mean of the two sides. */
function sceneFluxes(
  { scene, problem, parents }: Subdivision,
  outflows: Float64Array,
): Float64Array {
  const { mesh } = problem;
  const { cellFaces, faceSign, faceStart, faceCells } = mesh;
  const fine = new Float64Array(mesh.faceCount);
  cellFaces.forEach((face, side) => {
    fine[face] += (faceSign[side] * outflows[side]) / (faceStart[face + 1] - faceStart[face]);
  });
  if (mesh === scene.mesh) return fine;
  const outer = allIndices(mesh.faceCount).filter((face) => {
    const first = faceStart[face];
    return (
      faceStart[face + 1] - first === 1 ||
      parents[faceCells[first]] !== parents[faceCells[first + 1]]
    );
  });
  const flux = new Float64Array(scene.mesh.faceCount);
  parentFaces(scene.mesh, { mesh, parents }, outer).forEach((face, k) => {
    const aligned = parents[firstCell(mesh, outer[k])] === firstCell(scene.mesh, face);
    flux[face] += aligned ? fine[outer[k]] : -fine[outer[k]];
  });
  return flux;
}

interface Survey {
  /** The mean of each of the scene's cells. */
  readonly pressure: Float64Array;
  /** The largest |u| and |div u| at Gauss points. */
  readonly speed: number;
  readonly divergence: number;
  /** The power that viscosity and drag turn into heat. */
  readonly dissipation: number;
}

function survey({ scene, parents }: Subdivision, flow: Flow, medium: Medium): Survey {
  const d = flow.mesh.dimension;
  const reader = new FlowReader(flow);
  const pressure = new Float64Array(scene.mesh.cellCount);
  let [parent, squared, divergence, dissipation] = [0, 0, 0, 0];
  const visit = (weight: number): void => {
    pressure[parent] += (weight * reader.pressure) / scene.mesh.cellVolumes[parent];
    squared = Math.max(squared, dot(reader.velocity, reader.velocity));
    divergence = Math.max(divergence, Math.abs(reader.divergence));
    let power = reader.pressure * reader.divergence;
    for (let a = 0; a < d; a++) {
      power += reader.drag(medium, a) * reader.velocity[a];
      for (let b = 0; b < d; b++) power += reader.stress(medium, a, b) * reader.gradient[a * d + b];
    }
    dissipation += weight * power;
  };
  for (let cell = 0; cell < flow.mesh.cellCount; cell++) {
    parent = parents[cell];
    reader.overCell(cell, flow.pair.velocity.degree + 1, visit);
  }
  return { pressure, speed: Math.sqrt(squared), divergence, dissipation: Math.max(0, dissipation) };
}
