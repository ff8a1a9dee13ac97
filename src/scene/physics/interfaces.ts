import { InputError } from '../../core/errors.ts';
import { firstCell } from '../../mesh/faces.ts';
import { faceArea } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { cellsOf } from '../../mesh/pick.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { SelectiveInterface } from '../../problem/interfaces.ts';
import { describeFace, faceCentres } from '../build/conditions.ts';
import { checkAxisCount, type Formulas } from '../build/formulas.ts';
import { findMembers, groupNames } from '../build/groups.ts';
import { suggest } from '../suggest.ts';
import type { InterfaceSpec } from '../types.ts';
import { checkRange } from './values.ts';

type Placed = Pick<SelectiveInterface, 'faces' | 'isSecond'>;

/** A face whose normal has a smaller cosine with a direction lies along it. */
const EDGE_ON = 1e-6;

const VALUES = {
  partition: {
    label: 'The partition κ',
    default: 1,
    range: { above: 0, whyNotLess: 'It is a ratio of two concentrations.' },
  },
  source: { label: 'The source σ', default: 0 },
};

export function buildInterfaces(
  written: Readonly<Record<string, InterfaceSpec>>,
  mesh: Mesh,
  formulas: Formulas,
): SelectiveInterface[] {
  const owners = new Map<number, string>();
  return Object.entries(written).map(([name, spec]) => {
    const place = `interfaces.${name}`;
    const { faces, isSecond } = locate(name, spec, mesh, place);
    for (const face of faces) {
      const rival = owners.get(face);
      if (rival !== undefined) {
        throw new InputError(
          `interfaces: "${name}" and "${rival}" both hold ${describeFace(mesh, face)}. ` +
            'Keep one, or narrow a region’s border with "against".',
        );
      }
      owners.set(face, name);
    }
    const centres = faceCentres(mesh, faces);
    const [partition, source] = (['partition', 'source'] as const).map((key) => {
      const values = formulas
        .compile(spec[key] ?? VALUES[key].default, `${place}.${key}`)
        .at(centres);
      checkRange(
        values,
        VALUES[key],
        `${place}.${key}`,
        (k) => `on ${describeFace(mesh, faces[k])}`,
      );
      return values;
    });
    return { faces, isSecond, partition, source };
  });
}

function locate(name: string, spec: InterfaceSpec, mesh: Mesh, place: string): Placed {
  const cells = findMembers(mesh.regions, name);
  const faces = findMembers(mesh.faceGroups, name);
  // Gmsh numbers its groups afresh in each dimension, so a number may name both.
  if (cells && !(faces && spec.towards)) {
    if (!spec.towards) return borderOf(cells, spec.against, mesh, place);
    throw new InputError(`${place}.towards: "${name}" is a region, and its inside is side 2.`);
  }
  if (faces) {
    if (spec.against === undefined) return orient(faces, spec.towards, mesh, place);
    throw new InputError(`${place}.against: "${name}" is a group of faces, and not a region.`);
  }
  const known = groupNames([...mesh.regions, ...mesh.faceGroups]);
  throw new InputError(
    `${place}: the mesh has no region or group of faces "${name}". ` +
      suggest(name, known, 'regions or groups'),
  );
}

function borderOf(
  cells: Int32Array,
  against: string | undefined,
  mesh: Mesh,
  place: string,
): Placed {
  const others =
    against === undefined ? allIndices(mesh.cellCount) : findMembers(mesh.regions, against);
  if (!others) {
    const help = suggest(against ?? '', groupNames(mesh.regions), 'regions');
    throw new InputError(`${place}.against: unknown region "${against}". ${help}`);
  }
  const sideOf = new Uint8Array(mesh.cellCount);
  for (const cell of others) sideOf[cell] = 1;
  for (const cell of cells) sideOf[cell] = 2;
  const touches = (face: number, side: number): boolean =>
    cellsOf(mesh, face).some((cell) => sideOf[cell] === side);
  const faces = allIndices(mesh.faceCount).filter((face) => touches(face, 2) && touches(face, 1));
  if (faces.length === 0) {
    const other = against === undefined ? 'the rest of the mesh' : `"${against}"`;
    throw new InputError(`${place}: this region shares no face with ${other}.`);
  }
  return { faces, isSecond: (_, cell) => sideOf[cell] === 2 };
}

/** Side 2 is where `towards` points: by default, up the axis that the faces are most across. */
function orient(
  group: Int32Array,
  towards: number[] | undefined,
  mesh: Mesh,
  place: string,
): Placed {
  const faces = group.filter((face) => cellsOf(mesh, face).length > 1);
  if (faces.length === 0) {
    throw new InputError(`${place}: these faces are on the boundary; give them "conditions".`);
  }
  const normal = new Float64Array(3);
  const shadows = [0, 0, 0];
  for (const face of faces) {
    faceNormal(mesh, face, normal);
    for (let i = 0; i < 3; i++) shadows[i] += faceArea(mesh, face) * Math.abs(normal[i]);
  }
  const widest = shadows.indexOf(Math.max(...shadows));
  const direction = towards ?? mesh.axes.map((axis) => Number(axis === widest));
  checkAxisCount(direction, mesh.axes.length, `${place}.towards`);
  const least = EDGE_ON * Math.hypot(...direction);
  function facing(face: number, cell: number): number {
    faceNormal(mesh, face, normal, cell);
    return mesh.axes.reduce((sum, axis, k) => sum + normal[axis] * direction[k], 0);
  }
  const unclear = faces.find((face) => !(Math.abs(facing(face, firstCell(mesh, face))) > least));
  if (unclear !== undefined) {
    throw new InputError(
      `${place}.towards: [${direction.join(', ')}] does not cross ${describeFace(mesh, unclear)}, so ` +
        'side 2 is unclear. Give a direction that crosses every face, or name the region on side 2.',
    );
  }
  return { faces, isSecond: (face, cell) => facing(face, cell) < 0 };
}
