import { buildMesh } from '../../mesh/build.ts';
import { SHAPES, TETRAHEDRON } from '../../mesh/shapes.ts';
import { type Column, exactColumn, planeMeans } from '../../methods/transport/column.ts';
import { stabilise } from '../../methods/transport/stabilisation.ts';
import { solvePhysicsScene } from '../../scene/physics/solve.ts';
import { atLeast, atMost, near, plotted, shown } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { ACTIVE, columnScene, INACTIVE } from './cases.ts';

interface Layer {
  readonly name: string;
  readonly column: Column;
  /** Published, in the upper half. */
  readonly peclet: number;
  /** On the plane z = 15/16 of the narrow column, for each stabilisation. */
  readonly means?: readonly number[];
  /** Whether the unstabilised plane means must fall somewhere. */
  readonly wiggles?: boolean;
}

const LABELS = { none: 'unstabilised', 'scharfetter-gummel': 'SG', upwind: 'upwind' };

function inactive(mu: number, speed = 0.625): Pick<Layer, 'name' | 'column'> {
  return { name: `Inactive, μ = ${mu}`, column: { ...INACTIVE, speed, diffusivity: [mu, mu] } };
}

function active(mu: number): Pick<Layer, 'name' | 'column'> {
  return { name: `Active, μ₂ = ${mu}`, column: { ...ACTIVE, diffusivity: [1, mu] } };
}

const LAYERS: readonly Layer[] = [
  { ...inactive(0.5, 1), peclet: 0.1083 },
  { ...inactive(0.0125), peclet: 2.7063, means: [0.771, 0.8155, 0.8344] },
  { ...inactive(6.25e-3), peclet: 5.4127 },
  { ...inactive(3.125e-3), peclet: 10.8253 },
  { ...inactive(1.5625e-3), peclet: 21.6506, wiggles: true },
  // Printed as 42.3012, though it is twice the one before.
  { ...inactive(7.8125e-4), peclet: 43.3013, means: [0.6944, 0.8237, 0.8251], wiggles: true },
  { ...active(0.0325), peclet: 1.6654 },
  { ...active(0.008125), peclet: 6.6618, means: [0.7934, 0.8516, 0.8531] },
];

/** Section 8.2 on 16 layers: `width` cubes wide, which in the paper is 16. That takes three cases. */
export async function* layerRows(width: number, { signal }: StudyContext): AsyncIterable<StudyRow> {
  const narrow = width < 16;
  for (const [index, { name, column, peclet, means, wiggles }] of LAYERS.entries()) {
    if (!narrow && !means) continue;
    const title = `${name}, ${narrow ? `stand-in ${width} cubes wide` : 'whole cube'}`;
    for (const [k, [stabilisation, label]] of Object.entries(LABELS).entries()) {
      const options = { stabilisation, peclet: 'diameter' };
      const scene = columnScene(column, 16, { options }, width);
      const { problem, solution, summary } = await solvePhysicsScene(scene, {}, { signal });
      if (k === 0 && narrow) {
        const origin = index === 5 ? 'recomputed' : 'published';
        yield near(`${name}: Pe`, summary.diagnostics.peclet, peclet, 1e-4, origin);
        yield shown(`${name}: exact u(15/16)`, exactColumn(column).value(15 / 16));
      }
      const upper = planeMeans(problem.mesh, solution).filter(
        ({ at, above }) => at >= 0.5 && (above || at === 1),
      );
      const { value } = upper[upper.length - 2];
      const quantity = `${title}, ${label}: mean at z = 15/16`;
      const row =
        means && narrow
          ? near(quantity, value, means[k], 1e-3, 'recomputed')
          : shown(quantity, value);
      yield narrow && column.source === 0 ? plotted(row, 'layer', label, peclet) : row;

      const steps = upper.slice(1).map((plane, i) => plane.value - upper[i].value);
      const reversal = Math.max(0, Math.min(Math.max(...steps), -Math.min(...steps)));
      const what = `${title}, ${label}: largest reversal of the plane means`;
      if (k > 0) yield atMost(what, reversal, 0, 'published');
      else yield wiggles ? atLeast(what, reversal, 1e-3, 'published') : shown(what, reversal);
    }
  }
  if (!narrow) return;
  const scene = columnScene(LAYERS[1].column, 16, {}, width);
  const { problem, solution } = await solvePhysicsScene(scene, {}, { signal });
  const plane = planeMeans(problem.mesh, solution).find(({ at }) => at === 15 / 16);
  const quantity = `${LAYERS[1].name}, stand-in, SG with Pe of equation 34: mean at z = 15/16`;
  yield near(quantity, plane?.value ?? NaN, 0.7889, 1e-3, 'recomputed');
}

/** Example 1: the reference tetrahedron, with v along z and μ = 0.01. */
export function* tensorRows(): Iterable<StudyRow> {
  const mesh = buildMesh({
    coordinates: Float64Array.from(SHAPES[TETRAHEDRON].nodes.flat()),
    cells: {
      shapes: Uint8Array.of(TETRAHEDRON),
      nodeStart: Int32Array.of(0, 4),
      nodes: Int32Array.of(0, 1, 2, 3),
    },
  });
  const flow = { velocity: Float64Array.of(0, 0, 1), scatter: Float64Array.of(0) };
  const { peclet, tensor } = stabilise(mesh, flow, Float64Array.of(0.01), {
    stabilisation: 'scharfetter-gummel',
    peclet: 'streamwise',
  });
  const added = tensor.values.map((entry, k) => (k < 3 ? entry - 0.01 : entry));
  const others = Math.hypot(...added.with(2, 0));
  yield near('Example 1: Pe', peclet[0], 50, 1e-12, 'published');
  yield near('Example 1: added diffusion along z', added[2], 0.49, 1e-12, 'published');
  yield near('Example 1: the other added entries', others, 0, 1e-12, 'published');
}
