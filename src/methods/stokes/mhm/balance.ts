import { dot, maxAbs } from '../../../linalg/vector.ts';
import { forEachPatch, outflowAt } from '../../mhm/engine/traces.ts';
import { StokesElement } from '../element.ts';
import { FlowReader } from '../flow.ts';
import { forceIndex, ruleOrder } from '../fluid.ts';
import type { MultiscaleFlow } from './multiscale.ts';

/** The worst macro cell's defect, over the largest sum of the sizes of a macro cell's terms. */
export interface Balance {
  /** Of the flow through its rim. */
  readonly mass: number;
  /** Of ∫ θu + ∮ λ - ∫ f, with the term δ (R, θ) that the stabilised method adds where there is drag. */
  readonly force: number;
}

export function macroBalance({
  flow,
  fluid,
  layout,
  solution,
  given,
  spaces,
}: MultiscaleFlow): Balance {
  const { mesh, cells } = layout.partition;
  const d = mesh.dimension;
  const reader = new FlowReader(flow);
  const element = new StokesElement(mesh, fluid, flow.pair, spaces.stabilisation);
  // For the forces along each axis, and then for the mass.
  const [sums, sizes, worst, largest] = [0, 1, 2, 3].map(() => new Float64Array(d + 1));
  const add = (k: number, term: number, size = Math.abs(term)): void => {
    sums[k] += term;
    sizes[k] += size;
  };
  let cell = 0;
  function addPoint(weight: number, q: number): void {
    for (let a = 0; a < d; a++) {
      add(a, weight * reader.drag(fluid, a));
      add(a, -weight * fluid.force[forceIndex(fluid, d, cell, q) + a]);
      for (let b = 0; fluid.drag && b < d; b++) {
        add(
          a,
          weight *
            element.delta *
            fluid.drag[(cell * d + a) * d + b] *
            reader.residual(fluid, q, b),
        );
      }
    }
  }

  cells.forEach(({ members }, macro) => {
    sums.fill(0);
    sizes.fill(0);
    for (cell of members) {
      if (fluid.drag) element.moveTo(cell);
      reader.overCell(cell, ruleOrder(spaces.degree), addPoint);
    }
    const coefficients = solution.coefficients(macro);
    let index = 0;
    forEachPatch(solution.skeleton.local(macro).traces, (patch) => {
      const data = given[macro][index++];
      patch.weights.forEach((weight, q) => {
        reader.valuesAt(members[patch.cell], patch.locals.subarray(3 * q));
        const speed = Math.sqrt(dot(reader.velocity, reader.velocity));
        for (let a = 0; a < d; a++) {
          add(
            a,
            weight *
              (patch.active.length > 0
                ? outflowAt(patch, coefficients, q, a)
                : -(data?.[d * q + a] ?? 0)),
          );
          add(d, weight * reader.velocity[a] * patch.normal[mesh.axes[a]], (weight * speed) / d);
        }
      });
    });
    for (let k = 0; k <= d; k++) {
      worst[k] = Math.max(worst[k], Math.abs(sums[k]));
      largest[k] = Math.max(largest[k], sizes[k]);
    }
  });
  return {
    mass: worst[d] / (largest[d] || 1),
    force: maxAbs(worst.subarray(0, d)) / (maxAbs(largest.subarray(0, d)) || 1),
  };
}
