import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { buildMesh } from '../../mesh/build.ts';
import { faceNodes } from '../../mesh/faces.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { MeshSteps } from '../types.ts';
import { boundaryGroups, namedFaces } from './boundary-names.ts';
import { faceCentres } from './conditions.ts';
import { checkAxisCount } from './formulas.ts';
import { findMembers } from './groups.ts';

/** The mesh with the edges of each row of the table made one. A row holds names or points. */
export function joinEdges(mesh: Mesh, table: NonNullable<MeshSteps['joins']>): Mesh {
  if (mesh.dimension === 3)
    throw new InputError('mesh.joins: the faces of a solid cannot be joined.');
  const all = allIndices(mesh.faceCount);
  const centres = faceCentres(mesh, all);
  const groups = boundaryGroups({ mesh, whole: mesh, cells: all, notices: [] });
  const nearest = (faces: Int32Array, point: ArrayLike<number>): number => {
    let [best, least] = [-1, Infinity];
    for (const face of faces) {
      let squared = 0;
      for (let i = 0; i < 3; i++) squared += (centres[3 * face + i] - point[i]) ** 2;
      if (squared < least) [best, least] = [face, squared];
    }
    return best;
  };
  const middle = (faces: Int32Array): number[] =>
    [0, 1, 2].map(
      (i) => faces.reduce((sum, face) => sum + centres[3 * face + i], 0) / faces.length,
    );

  function facesOf(entry: string | number[], place: string): Int32Array {
    if (typeof entry === 'string') {
      return (
        findMembers(mesh.faceGroups, entry) ??
        namedFaces(mesh, groups, entry, place).map((k) => mesh.boundaryFaces[k])
      );
    }
    checkAxisCount(entry, mesh.axes.length, place);
    const point = [0, 1, 2].map((axis) => entry[mesh.axes.indexOf(axis)] ?? mesh.bounds.min[axis]);
    return Int32Array.of(nearest(all, point));
  }

  const ends = new Int32Array(2);
  const nodesOf = (face: number): number[] => {
    const count = faceNodes(mesh, face, ends);
    return [ends[0], ends[count - 1]];
  };
  const joins = table.flatMap((row, index) => {
    const place = `mesh.joins[${index}]`;
    const [first, ...others] = row.map((entry) => facesOf(entry, place));
    const home = middle(first);
    const partners = others.map((faces, k) => {
      const refuse = (cause: string): never => {
        throw new InputError(
          `${place}: ${JSON.stringify(row[0])} and ${JSON.stringify(row[k + 1])} ${cause}.`,
        );
      };
      if (faces.length !== first.length) {
        refuse(`have ${formatCount(first.length)} and ${formatCount(faces.length)} edges`);
      }
      // Lines are laid over each other by their middles; each edge then takes the nearest.
      const shift = middle(faces).map((x, i) => x - home[i]);
      const matched = first.map((face) =>
        nearest(
          faces,
          shift.map((x, i) => x + centres[3 * face + i]),
        ),
      );
      if (new Set(matched).size < first.length)
        refuse('do not run alike. List their edges by points');
      if (matched.some((face, n) => face === first[n])) refuse('are the same edge');
      return matched;
    });
    return Array.from(first, (face, n) =>
      [face, ...partners.map((faces) => faces[n])].flatMap(nodesOf),
    );
  });
  return buildMesh({ ...mesh, joins: [...(mesh.joins ?? []), ...joins] });
}
