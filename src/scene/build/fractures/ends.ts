import { InputError } from '../../../core/errors.ts';
import { faceNodes } from '../../../mesh/faces.ts';
import { Overlaps } from '../../../mesh/fractures/overlaps.ts';
import { faceArea } from '../../../mesh/geometry.ts';
import type { Group, Mesh } from '../../../mesh/types.ts';
import { pointAt } from '../../../mesh/vectors.ts';
import { type FractureLayer, hangsOutside } from '../../../problem/fractures.ts';
import { FLUX, PRESSURE, type Problem, ROBIN } from '../../../problem/types.ts';
import type { BoundaryCondition, FractureSet } from '../../types.ts';
import { evaluateCondition, faceCentres } from '../conditions.ts';
import type { Formulas } from '../formulas.ts';
import { findMembers } from '../groups.ts';
import type { LayerMesh } from './layers.ts';
import type { Placement } from './placement.ts';

/** Where the faces of the rock that an end touches differ, the later kind here wins. */
const PRECEDENCE = [FLUX, ROBIN, PRESSURE];

/** A condition for unit aperture, and the name that its flow is reported under. */
interface End {
  readonly kind: number;
  readonly value: number;
  readonly conductance: number;
  /** The rock's boundary face that it was taken from. */
  readonly rockFace?: number;
}

export interface EndInputs {
  readonly rock: Problem;
  readonly placement: Placement;
  readonly sets: readonly FractureSet[];
  /** The scene's conditions whose names are no boundaries of the rock. */
  readonly named: Readonly<Record<string, BoundaryCondition>>;
  readonly formulas: Formulas;
}

/** The boundary faces of the rock that each face of a layer lies in, for those that do in any. */
export function facesOnBoundary(
  { mesh, contact }: LayerMesh,
  rock: Mesh,
  tolerance: number,
): Map<number, number[]> {
  const nodes = new Int32Array(4);
  const isInner = new Uint8Array(mesh.nodeCount);
  for (const node of rock.cells.nodes) isInner[node] = 1;
  for (const face of rock.boundaryFaces) {
    for (let k = faceNodes(rock, face, nodes) - 1; k >= 0; k--) isInner[nodes[k]] = 0;
  }
  const found = new Map<number, number[]>();
  if (rock.axes.length !== rock.dimension) return found;
  const overlaps = new Overlaps(rock, tolerance / 4);
  for (let face = 0; face < mesh.faceCount; face++) {
    const count = faceNodes(mesh, face, nodes);
    if (isInner[nodes[0]] || isInner[nodes[count - 1]]) continue;
    // A fracture that goes on outside the rock does not end here.
    const cells = mesh.faceCells.subarray(mesh.faceStart[face], mesh.faceStart[face + 1]);
    if (cells.some((cell) => hangsOutside(contact, cell))) continue;
    const touched = overlaps.boundaryAt(pointAt(faceCentres(mesh, Int32Array.of(face))));
    if (touched.length > 0) found.set(face, touched);
  }
  return found;
}

/**
 * The conditions on a layer: those of the rock's boundary where it reaches that, then the scene's on
 * the named ends of a mesh's fractures, then each set's own. Other ends are closed.
 */
export function buildEnds(
  mesh: Mesh,
  onBoundary: ReadonlyMap<number, number[]>,
  apertures: Float64Array,
  inputs: EndInputs,
): Pick<FractureLayer, 'mesh' | 'boundary' | 'namedBoundaries' | 'ownEnds'> {
  const { rock, placement, sets, named, formulas } = inputs;
  const ends = inherit(mesh, onBoundary, rock);
  const own = new Map<string, Set<number>>();
  const impose = (condition: BoundaryCondition, given: Int32Array, place: string): Int32Array => {
    const holds = formulas
      .compile(condition.where ?? 1, `${place}.where`)
      .at(faceCentres(mesh, given));
    const faces = given.filter((_, k) => holds[k]);
    const { kinds, values, conductances } = evaluateCondition(
      condition,
      mesh,
      faces,
      formulas,
      place,
    );
    faces.forEach((face, k) =>
      ends.set(face, { kind: kinds[k], value: values[k], conductance: conductances[k] }),
    );
    return faces;
  };
  for (const [name, condition] of Object.entries(named)) {
    const faces = findMembers(mesh.faceGroups, name);
    if (faces) own.set(name, new Set(impose(condition, faces, `boundary.${name}`)));
  }
  const reached = new Set<string>();
  mesh.regions.forEach(({ name, members }, k) => {
    const { set } = placement.shapes[k];
    const conditions = members.length > 0 ? (sets[set].ends ?? []) : [];
    conditions.forEach((condition, index) => {
      const place = `fractures.sets[${set}].ends[${index}]`;
      const faces = impose(condition, rimOf(mesh, members), place);
      if (faces.length === 0) return;
      reached.add(place);
      for (const claimed of own.values()) for (const face of faces) claimed.delete(face);
      own.set(`ends of ${name}`, new Set([...(own.get(`ends of ${name}`) ?? []), ...faces]));
    });
  });
  for (const set of new Set(
    placement.shapes.filter((_, k) => mesh.regions[k].members.length).map((shape) => shape.set),
  )) {
    const idle =
      sets[set].ends?.findIndex(
        (_, index) => !reached.has(`fractures.sets[${set}].ends[${index}]`),
      ) ?? -1;
    if (idle >= 0)
      throw new InputError(
        `fractures.sets[${set}].ends[${idle}]: holds at no end of the fracture.`,
      );
  }

  const faces = Int32Array.from(ends.keys()).sort();
  const list = Array.from(faces, (face) => ends.get(face) as End);
  const widths = Float64Array.from(faces, (face) =>
    mesh.faceCells
      .subarray(mesh.faceStart[face], mesh.faceStart[face + 1])
      .reduce((sum, cell) => sum + apertures[cell], 0),
  );
  const shared = rock.namedBoundaries.map(({ name, members }): Group => {
    const theirs = new Set(members);
    return { name, members: faces.filter((_, k) => theirs.has(list[k].rockFace ?? -1)) };
  });
  const ownEnds = [...own].map(([name, members]) => ({ name, members: Int32Array.from(members) }));
  return {
    mesh: { ...mesh, boundaryFaces: faces },
    boundary: {
      kinds: Uint8Array.from(list, ({ kind }) => kind),
      values: Float64Array.from(list, ({ kind, value }, k) =>
        kind === FLUX ? value * widths[k] : value,
      ),
      conductances: Float64Array.from(list, ({ conductance }, k) => conductance * widths[k]),
    },
    namedBoundaries: [...shared, ...ownEnds],
    ownEnds,
  };
}

/** A pressure is the rock's at that point. A flux or a conductance has the rock's density there. */
function inherit(
  mesh: Mesh,
  onBoundary: ReadonlyMap<number, number[]>,
  rock: Problem,
): Map<number, End> {
  const { kinds, values, conductances } = rock.boundary;
  const placeOf = new Map(Array.from(rock.mesh.boundaryFaces, (face, place) => [face, place]));
  const ends = new Map<number, End>();
  for (const face of mesh.boundaryFaces) ends.set(face, { kind: FLUX, value: 0, conductance: 0 });
  for (const [face, touched] of onBoundary) {
    const rank = (place: number): number =>
      2 * PRECEDENCE.indexOf(kinds[place]) + Number(values[place] !== 0);
    const [place] = touched
      .map((other) => placeOf.get(other) ?? 0)
      .sort((a, b) => rank(b) - rank(a));
    const rockFace = rock.mesh.boundaryFaces[place];
    const [size, rockSize] = [faceArea(mesh, face), faceArea(rock.mesh, rockFace)];
    const [exact] = rock.variation?.boundary?.(place, faceCentres(mesh, Int32Array.of(face))) ?? [];
    const isFlux = kinds[place] === FLUX;
    const value = Number.isFinite(exact) ? exact : values[place] / (isFlux ? rockSize : 1);
    const conductance = (conductances[place] / rockSize) * size;
    ends.set(face, {
      kind: kinds[place],
      value: isFlux ? value * size : value,
      conductance,
      rockFace,
    });
  }
  return ends;
}

/** The faces that just one of these cells has. */
function rimOf({ cellStart, cellFaces }: Mesh, cells: Int32Array): Int32Array {
  const rim = new Set<number>();
  for (const cell of cells) {
    for (const face of cellFaces.subarray(cellStart[cell], cellStart[cell + 1])) {
      if (!rim.delete(face)) rim.add(face);
    }
  }
  return Int32Array.from(rim);
}
