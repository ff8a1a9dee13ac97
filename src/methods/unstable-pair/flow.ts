import { invertInPlane } from '../../elements/plane-tensor.ts';
import { tensorSize } from '../../elements/tensor-field.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { refineBlocks } from '../../linalg/direct/refine-blocks.ts';
import type { Interior, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { listOutlets } from '../dual-graph/arcs.ts';
import { saddleBuilder } from './saddle.ts';
import { MAX_FUNCTIONS, type VelocitySpace } from './velocity-space.ts';

/** Each cell leaks this share of its K while factoring, so that a singular system gives a picture. */
const LEAK = 1e-12;

/** Darcy's equations in a velocity space, by the direct solver and iterative refinement. */
export async function solvePair(
  problem: Problem,
  space: VelocitySpace,
  context: MethodContext,
): Promise<MethodResult> {
  const { mesh, boundary, permeability, links } = problem;
  const { builder, size, walls } = saddleBuilder(problem, space, (cell, out) =>
    invertInPlane(permeability, cell, mesh.axes, out),
  );
  const load = new Float64Array(size);
  const [firstCell, firstWall] = [space.size, space.size + mesh.cellCount];
  problem.sources.forEach((source, cell) => (load[firstCell + cell] = -source));
  walls.forEach((k, wall) => (load[firstWall + wall] = boundary.values[k]));
  for (const { arc, cell, pressure, resistance } of listOutlets(problem)) {
    if (arc >= mesh.faceCount) {
      builder.add(firstCell + cell, firstCell + cell, -1 / resistance);
      load[firstCell + cell] -= pressure / resistance;
      continue;
    }
    space.forFlux(arc, (row, weight) => {
      load[row] -= weight * pressure;
      space.forFlux(arc, (column, other) =>
        builder.add(row, column, resistance * (weight * other)),
      );
    });
  }
  const matrix = builder.build();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    builder.add(
      firstCell + cell,
      firstCell + cell,
      -LEAK * tensorSize(permeability, cell, mesh.axes),
    );
  }
  context.onProgress({ stage: 'preconditioning' });
  const factor = await factorisePaced(builder.build(), context.pacer, { kind: 'indefinite' });

  const blocks = [0, firstCell];
  const { x, history } = refineBlocks({ matrix, load, blocks }, factor, context.maxIterations);

  const flux = new Float64Array(mesh.faceCount);
  flux.forEach((_, face) =>
    space.forFlux(face, (unknown, weight) => (flux[face] += weight * x[unknown])),
  );
  const pressure = x.slice(firstCell, firstWall);
  const residual = history[history.length - 1];
  return {
    pressure,
    flux,
    linkOutflow: Float64Array.from(
      links,
      (link) => link.conductance * (pressure[link.cell] - link.pressure),
    ),
    interior: pairInterior(problem, space, x),
    status: residual <= context.tolerance ? 'converged' : 'stalled',
    unknowns: size,
    iterations: history.length - 1,
    gpuIterations: 0,
    history,
    residual,
    notices: [],
  };
}

function pairInterior({ mesh }: Problem, space: VelocitySpace, x: Float64Array): Interior {
  const unknowns = new Int32Array(MAX_FUNCTIONS);
  const values = new Float64Array(3 * MAX_FUNCTIONS);
  return {
    degree: 1,
    rise: () => 0,
    velocity(map, cell, local, out) {
      const count = space.unknowns(cell, unknowns);
      space.evaluate(map, cell, local, values);
      out.fill(0);
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < 2; k++) out[mesh.axes[k]] += x[unknowns[i]] * values[3 * i + k];
      }
    },
  };
}
