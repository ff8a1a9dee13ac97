// Two ways to add to the linear velocity a field that makes its divergence vanish everywhere.
import type { Refinement } from '../../../mesh/refine/parents.ts';
import { pairWidth } from '../element.ts';
import type { Flow } from '../flow.ts';
import { Simplex } from '../simplex.ts';
import { type EdgeJump, slope } from './edges.ts';
import { barycentric, LIFTINGS, QUADRATIC, SPLIT_NODES } from './split-cell.ts';

/** The mean of u_D on each edge, two numbers each: α h j / (12 ν), and zero on the boundary. */
export function edgeMeans(flow: Flow, edge: EdgeJump): Float64Array {
  const means = new Float64Array(2 * flow.mesh.faceCount);
  for (let face = 0; face < flow.mesh.faceCount; face++) {
    if (!edge.moveTo(face)) continue;
    for (let a = 0; a < 2; a++) means[2 * face + a] = edge.weight * edge.of(flow, a);
  }
  return means;
}

/** Adds the RT0 field with the edge fluxes of u_D. The tangential velocity then jumps. */
export function withRaviartThomas(flow: Flow, means: Float64Array): Flow {
  const { mesh, pair } = flow;
  const values = flow.values.slice();
  const width = pairWidth(pair, 2);
  const simplex = new Simplex(mesh);
  const normal = new Float64Array(2);
  const offset = (corner: number, a: number): number =>
    corner === 0 ? 0 : simplex.edges[3 * (corner - 1) + a];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    simplex.moveTo(cell);
    for (let edge = 0; edge < 3; edge++) {
      const face = mesh.cellFaces[3 * cell + edge];
      const length = simplex.normal(edge, normal);
      const spread =
        (length * (means[2 * face] * normal[0] + means[2 * face + 1] * normal[1])) / simplex.ratio;
      for (let a = 0; a < 2; a++) {
        for (let i = 0; i < 3; i++)
          values[width * cell + 3 * a + i] += spread * (offset(i, a) - offset((edge + 2) % 3, a));
      }
    }
  }
  return { mesh, pair, values };
}

const NODE_SHARES = SPLIT_NODES.map(barycentric);

/**
 * Adds u_D itself, which is continuous: a parabola on each edge, and inside each triangle the
 * solution of a Stokes problem with constant divergence. The result lives on the split triangles.
 */
export function withLocalStokes(flow: Flow, means: Float64Array, split: Refinement): Flow {
  const { mesh } = flow;
  const pair = { velocity: QUADRATIC, pressure: flow.pair.pressure };
  const [from, to] = [pairWidth(flow.pair, 2), pairWidth(pair, 2)];
  const values = new Float64Array(to * split.mesh.cellCount);
  const simplex = new Simplex(mesh);
  const divergence = new Float64Array(3);
  // The parabola of an edge is 6 λ_i λ_j times its mean.
  const parabola = (cell: number, edge: number, a: number): number =>
    6 * means[2 * mesh.cellFaces[3 * cell + edge] + a];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    simplex.moveTo(cell);
    divergence.fill(0);
    for (let i = 0; i < 3; i++) {
      for (let a = 0; a < 2; a++) {
        divergence[i] += parabola(cell, i, a) * slope(simplex, (i + 1) % 3, a);
        divergence[(i + 1) % 3] += parabola(cell, i, a) * slope(simplex, i, a);
      }
    }
    for (let node = 0; node < SPLIT_NODES.length; node++) {
      const shares = NODE_SHARES[node];
      const at = to * (3 * cell + Math.floor(node / 6)) + (node % 6);
      for (let i = 0; i < 3; i++) {
        const lifting = LIFTINGS[i][node];
        for (let a = 0; a < 2; a++) {
          values[at + 6 * a] +=
            shares[i] *
              (flow.values[from * cell + 3 * a + i] + shares[(i + 1) % 3] * parabola(cell, i, a)) -
            divergence[i] * (lifting[0] * simplex.edges[a] + lifting[1] * simplex.edges[3 + a]);
        }
      }
      if (node % 6 < pair.pressure.basis.count) {
        values[at + 12] = pair.pressure.basis.sum(flow.values, from * cell + 6, SPLIT_NODES[node]);
      }
    }
  }
  return { mesh: split.mesh, pair, values };
}
