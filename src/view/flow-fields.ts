import { readTensor, slotOf, type TensorField } from '../elements/tensor-field.ts';
import { faceNodes } from '../mesh/faces.ts';
import { splitAtWalls } from '../mesh/fractures/walls.ts';
import { locatorOf } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/types.ts';
import { FieldSampler } from '../problem/field-sampler.ts';
import {
  type FlowFields,
  FLUX,
  type Interior,
  NODE_PRESSURE,
  PRESSURE,
  type Problem,
} from '../problem/types.ts';
import { cellVelocities } from '../problem/velocity.ts';
import type { VectorSampler } from './arrows.ts';
import { pressureDetail } from './detail.ts';
import { type Field, rangeOf } from './fields.ts';

/**
 * A continuous pressure on a plane mesh. Each cell extends its own to its corners by Darcy's law,
 * which is exact for a linear pressure, and has a say there in proportion to its permeability.
 * Each wall of a fracture has nodes of its own.
 */
export function nodePressures(problem: Problem, fields: FlowFields): Field {
  const { pressure, flux, named } = fields;
  const own = named?.find(({ id }) => id === NODE_PRESSURE);
  if (own) return { values: own.values, at: 'node', detail: pressureDetail(problem.mesh, fields) };
  const { permeability, gravity = [0, 0, 0] } = problem;
  const mesh = splitAtWalls(problem.mesh);
  const { coordinates, cellCentroids } = mesh;
  const { nodes, nodeStart } = mesh.cells;
  const [u, v] = mesh.axes;
  const velocities = cellVelocities(mesh, flux);
  const values = new Float64Array(mesh.nodeCount);
  const weights = new Float64Array(mesh.nodeCount);
  const tensor = new Float64Array(6);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    readTensor(permeability, cell, tensor);
    const cross = tensor[slotOf(u, v)];
    const determinant = tensor[u] * tensor[v] - cross * cross;
    const alongU = velocities[3 * cell + u];
    const alongV = velocities[3 * cell + v];
    const slopeU = gravity[u] - (tensor[v] * alongU - cross * alongV) / determinant;
    const slopeV = gravity[v] - (tensor[u] * alongV - cross * alongU) / determinant;
    const weight = Math.sqrt(determinant);
    for (let k = nodeStart[cell]; k < nodeStart[cell + 1]; k++) {
      const node = nodes[k];
      const rise =
        slopeU * (coordinates[3 * node + u] - cellCentroids[3 * cell + u]) +
        slopeV * (coordinates[3 * node + v] - cellCentroids[3 * cell + v]);
      weights[node] += weight;
      values[node] += (weight / weights[node]) * (pressure[cell] + rise - values[node]);
    }
  }
  const [low, high] = pressureRange({ ...problem, mesh }, pressure, values);
  for (let node = 0; node < values.length; node++) {
    values[node] = Math.min(high, Math.max(low, values[node]));
  }
  return { values, at: 'node', range: [low, high] };
}

/** Extremes lie in cells or on open boundaries: anything beyond is the extension overshooting. */
function pressureRange(problem: Problem, cells: Float64Array, nodes: Float64Array): number[] {
  const { mesh, boundary } = problem;
  const ends = new Int32Array(4);
  const extremes = [...rangeOf(cells)];
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === PRESSURE) extremes.push(boundary.values[k]);
    else if (boundary.kinds[k] !== FLUX || boundary.values[k] !== 0) {
      faceNodes(mesh, face, ends);
      extremes.push(nodes[ends[0]], nodes[ends[1]]);
    }
  });
  return [...rangeOf(extremes)];
}

/** The velocity at any point of a plane mesh, along its two axes. */
export function velocitySampler(
  mesh: Mesh,
  flux: Float64Array,
  interior?: Interior,
): VectorSampler {
  const [u, v] = mesh.axes;
  const locator = locatorOf(mesh);
  const sampler = new FieldSampler(mesh, { flux, interior });
  const point = Float64Array.from(mesh.bounds.min);
  const local = new Float64Array(3);
  const velocity = new Float64Array(3);
  return (x, y, out) => {
    point[u] = x;
    point[v] = y;
    const cell = locator.find(point, local);
    if (cell < 0) return false;
    sampler.moveTo(cell);
    sampler.velocity(local, velocity);
    out[0] = velocity[u];
    out[1] = velocity[v];
    return true;
  };
}

/** One number for each cell's tensor: its largest principal value in the mesh's first plane. */
export function cellPermeabilities(mesh: Mesh, field: TensorField): Float64Array {
  if (field.components === 1) return field.values;
  const [u, v = (u + 1) % 3] = mesh.axes;
  const tensor = new Float64Array(6);
  return new Float64Array(mesh.cellCount).map((_, cell) => {
    readTensor(field, cell, tensor);
    const radius = Math.hypot((tensor[u] - tensor[v]) / 2, tensor[slotOf(u, v)]);
    return (tensor[u] + tensor[v]) / 2 + radius;
  });
}
