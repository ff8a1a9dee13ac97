import { CancelledError, InputError } from '../../../core/errors.ts';
import { faceNodes, neighbourCell, firstCell } from '../../../mesh/faces.ts';
import { REFERENCE_CENTROIDS } from '../../../mesh/geometry.ts';
import { type Column, type PlaneMean, planeMeans } from '../../../methods/transport/column.ts';
import { interfaceSides } from '../../../methods/transport/faces.ts';
import type { QueryContext } from '../../api.ts';

/** The regions with a border and the groups with inner faces: what `interfaces` may name. */
export function places({ built }: QueryContext): string[] {
  const { mesh } = built.problem;
  const isInner = (face: number): boolean => neighbourCell(mesh, face, firstCell(mesh, face)) >= 0;
  const groups = [
    ...mesh.regions.filter(({ members }) => members.length > 0 && members.length < mesh.cellCount),
    ...mesh.faceGroups.filter(({ members }) => members.some(isInner)),
  ];
  return [...new Set(groups.map(({ name }) => name))];
}

/** The two ends of each edge of an interface in a plane mesh, by the mesh's axes. */
export function edges({ built }: QueryContext): number[][] {
  const problem = built.physics?.problem;
  if (!problem?.physics.usesInterfaces || problem.mesh.axes.length !== 2) return [];
  const { mesh } = problem;
  const { bank } = interfaceSides(problem);
  const nodes = new Int32Array(4);
  return Array.from(new Set(mesh.cellFaces.filter((_, side) => bank[side] === 2)), (face) => {
    faceNodes(mesh, face, nodes);
    return [0, 1].flatMap((k) => mesh.axes.map((axis) => mesh.coordinates[3 * nodes[k] + axis]));
  });
}

export interface Profile {
  readonly planes: readonly PlaneMean[];
  /** The column whose coefficients are those of the scene's lowest and highest cells. */
  readonly column: Column;
  /** In the highest cell: μ_h along the last axis, over μ. */
  readonly stretch: number;
}

export function profile({ physics }: QueryContext): Profile {
  if (!physics?.solution) throw new CancelledError();
  const { problem, solution } = physics;
  if (problem.physics.id !== 'transport')
    throw new InputError('this figure needs solute transport.');
  const { mesh, coefficients, settings } = problem;
  const axis = mesh.axes[mesh.axes.length - 1];
  const height = (cell: number): number => mesh.cellCentroids[3 * cell + axis];
  let [low, high] = [0, 0];
  for (let cell = 1; cell < mesh.cellCount; cell++) {
    if (height(cell) < height(low)) low = cell;
    if (height(cell) > height(high)) high = cell;
  }
  const { velocity, diffusivity, zone } = coefficients;
  const active = zone.values[high] > zone.values[low];
  const tensor = new Float64Array(9);
  solution.fields.diffusion.sample(high, REFERENCE_CENTROIDS[mesh.cells.shapes[high]], tensor);
  return {
    planes: planeMeans(mesh, solution),
    column: {
      speed: velocity.values[3 * high + axis],
      diffusivity: [diffusivity.values[low], diffusivity.values[high]],
      partition: active ? settings.partition : 1,
      source: active ? settings.interfaceSource : 0,
    },
    stretch: tensor[4 * axis] / diffusivity.values[high],
  };
}
