import { transfer } from 'comlink';
import { type Range, rangeOf } from '../../../view/fields.ts';
import { cellPermeabilities } from '../../../view/flow-fields.ts';
import type { QueryContext } from '../../api.ts';
import { ruling } from '../../solver/worker/boundary-pieces.ts';

function sizes({ built, problem }: QueryContext): Float64Array {
  return cellPermeabilities(problem.mesh, built.permeability);
}

export function permeabilities(context: QueryContext): Float64Array {
  const values = sizes(context).slice();
  return transfer(values, [values.buffer]);
}

export function permeabilityRange(context: QueryContext): Range {
  return rangeOf(sizes(context), 'log');
}

/** The x, y, z of each well's two ends. */
export function bores({
  built,
  problem: { mesh },
}: QueryContext): { name: string; ends: number[] }[] {
  const { coordinates, cells } = mesh;
  return built.wells.map(({ name, at, cells: opened }) => {
    const heights = opened.flatMap((cell) =>
      Array.from(
        cells.nodes.subarray(cells.nodeStart[cell], cells.nodeStart[cell + 1]),
        (node) => coordinates[3 * node + 2],
      ),
    );
    const [bottom, top] = rangeOf(heights);
    return { name, ends: [at[0], at[1], bottom, at[0], at[1], top] };
  });
}

/** The condition that rules a boundary face; failing that, the most particular name that it has. */
export function boundaryOf({ scene, built, problem }: QueryContext, face: number): string {
  const { keys, owners, namedBoundaries } = ruling(scene, built);
  const owner = owners[problem.mesh.boundaryFaces.indexOf(face)];
  if (owner >= 0) return keys[owner];
  const named = namedBoundaries.findLast(
    ({ name, members }) => name !== 'all' && members.includes(face),
  );
  return named?.name ?? 'all';
}
