import { InputError } from '../../core/errors.ts';
import { formatNumber, formatPoint } from '../../core/format.ts';
import { dot } from '../../linalg/vector.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { connectedComponents } from '../../problem/components.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { BoundaryFace } from './boundary.ts';
import { extendFrame } from './single-mesh/constraints.ts';
import { onSimplices } from './subdivision.ts';

/** A net inflow under this share of the whole comes from rounded data, and is spread evenly. */
const BALANCE_TOLERANCE = 1e-4;

/** One connected part of the mesh, as its boundary tells of it. */
interface Part {
  open: boolean;
  inflow: number;
  outflow: number;
  /** The integral of the given speed. */
  stirring: number;
  readonly names: Set<string>;
  /** The directions in which the boundary resists a uniform flow. */
  readonly held: Float64Array[];
}

/** Throws `InputError` if the flow does not exist, or is not unique. */
export function checkFlow(scene: PhysicsProblem): void {
  const { mesh, physics } = scene;
  if (
    mesh.dimension < 2 ||
    mesh.axes.length !== mesh.dimension ||
    mesh.junctions.length > 0 ||
    mesh.joins?.length ||
    mesh.seams?.length
  ) {
    throw new InputError(
      `${physics.label} needs a solid mesh, or a flat one along two of the axes.`,
    );
  }
  const { problem, parents } = onSimplices(scene);
  const { count, ofCell } = connectedComponents(problem.mesh);
  surveyParts(problem).forEach(({ open, inflow, outflow, stirring, names, held }, index) => {
    const place =
      count === 1
        ? 'the domain'
        : `the part with ${describeCell(mesh, parents[ofCell.indexOf(index)])}`;
    if (!open && Math.abs(inflow - outflow) > BALANCE_TOLERANCE * inflow + 1e-10 * stirring) {
      throw new InputError(
        `conditions: the inflow is unbalanced. Through ${[...names].join(', ')}, ${formatNumber(inflow, 6)} enters ${place} and ` +
          `${formatNumber(outflow, 6)} leaves, but the fluid cannot be compressed. ` +
          'Make the two equal, or open a boundary with a pressure or a traction.',
      );
    }
    if (physics.usesPermeability) return;
    const loose = axesOf(mesh.dimension)
      .map((axis) => extendFrame(held, axis, 0.3))
      .find(Boolean);
    if (!loose) return;
    throw new InputError(
      `conditions: nothing resists a uniform flow along ${formatPoint([...loose])} in ${place}, ` +
        'whose boundary is all open or slippery. Give some of it a wall or a velocity.',
    );
  });
}

function axesOf(dimension: number): Float64Array[] {
  return Array.from({ length: dimension }, (_, a) => new Float64Array(dimension).fill(1, a, a + 1));
}

function surveyParts(problem: PhysicsProblem): Part[] {
  const { count, ofCell } = connectedComponents(problem.mesh);
  const parts = Array.from({ length: count }, (): Part => ({
    open: false,
    inflow: 0,
    outflow: 0,
    stirring: 0,
    names: new Set(),
    held: [],
  }));
  const face = new BoundaryFace(problem);
  const axes = axesOf(problem.mesh.dimension);
  problem.conditions.forEach(({ name }, k) => {
    face.moveTo(k);
    const part = parts[ofCell[face.cell]];
    if (face.hold === 'traction') return void (part.open = true);
    for (const direction of face.hold === 'slip' ? [face.normal] : axes)
      extendFrame(part.held, direction, 1e-6);
    const total = face.total();
    const outflow = dot(total, face.normal);
    part[outflow > 0 ? 'outflow' : 'inflow'] += Math.abs(outflow);
    part.stirring += Math.hypot(...total);
    if (Math.abs(outflow) > 1e-10 * Math.hypot(...total)) part.names.add(`"${name}"`);
  });
  return parts;
}
