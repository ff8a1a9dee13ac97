import { InputError } from '../../core/errors.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Group, Mesh } from '../../mesh/types.ts';
import { type BoundaryData, FLUX, type Variation } from '../../problem/types.ts';
import type { BoundaryCondition, Stretch } from '../types.ts';
import { namedFaces } from './boundary-names.ts';
import { conditionFunction, describeFace, evaluateCondition, faceCentres } from './conditions.ts';
import { checkFinite, type Formulas } from './formulas.ts';
import { findMembers } from './groups.ts';
import { facesAlong, wallsAlong } from './stretches.ts';

export interface BuiltBoundary {
  readonly boundary: BoundaryData;
  readonly namedBoundaries: readonly Group[];
  /** For each of `mesh.boundaryFaces`, which key of the scene's `boundary` rules it, or -1. */
  readonly boundaryOwners: Int32Array;
  readonly boundaryAt: Variation['boundary'];
}

/** Who wins a face. Two names never compete: they must agree. */
export const RANKS = { stretch: 2, name: 1, all: 0 };

/** The faces that one key of a scene's conditions asks for, as places in `mesh.boundaryFaces`. */
export interface Claim<Condition> {
  readonly name: string;
  readonly condition: Condition;
  readonly index: number;
  readonly places: Int32Array;
  readonly rank: number;
}

/** `root` is the scene's key that holds the conditions. */
export function claimBoundary<Condition extends Stretch>(
  conditions: Readonly<Record<string, Condition>>,
  mesh: Mesh,
  groups: readonly Group[],
  formulas: Formulas,
  root: string,
): Claim<Condition>[] {
  return Object.entries(conditions).map(([name, condition], index) => {
    const isStretch = condition.where !== undefined || condition.along !== undefined;
    const places = isStretch
      ? stretchFaces(name, condition, mesh, groups, formulas, root)
      : namedFaces(mesh, groups, name, root);
    const rank = isStretch ? RANKS.stretch : name === 'all' ? RANKS.all : RANKS.name;
    return { name, condition, index, places, rank };
  });
}

/** The mesh's own boundaries and the scene's stretches, as faces. */
export function reportedBoundaries(
  claims: readonly Claim<unknown>[],
  mesh: Mesh,
  groups: readonly Group[],
): Group[] {
  const reported = new Map(groups.map(({ name }) => [name, findMembers(groups, name)]));
  for (const { name, places } of claims) if (!reported.has(name)) reported.set(name, places);
  return [...reported].map(([name, places = new Int32Array()]) => ({
    name,
    members: places.map((k) => mesh.boundaryFaces[k]),
  }));
}

export function buildBoundary(
  conditions: Readonly<Record<string, BoundaryCondition>>,
  mesh: Mesh,
  groups: readonly Group[],
  formulas: Formulas,
): BuiltBoundary {
  const count = mesh.boundaryFaces.length;
  const toFaces = (places: Int32Array): Int32Array => places.map((k) => mesh.boundaryFaces[k]);
  const claims = claimBoundary(conditions, mesh, groups, formulas, 'boundary');

  const boundary = {
    kinds: new Uint8Array(count).fill(FLUX),
    values: new Float64Array(count),
    conductances: new Float64Array(count),
  };
  const owners = new Int32Array(count).fill(-1);
  for (const claim of claims.toSorted((a, b) => b.rank - a.rank || b.index - a.index)) {
    const places = claim.places.filter(
      (place) =>
        owners[place] < 0 ||
        (claims[owners[place]].rank === RANKS.name && claim.rank === RANKS.name),
    );
    const faces = toFaces(places);
    const data = evaluateCondition(
      claim.condition,
      mesh,
      faces,
      formulas,
      `boundary.${claim.name}`,
    );
    places.forEach((place, k) => {
      if (owners[place] >= 0 && !agree(data, k, boundary, place)) {
        throw new InputError(
          `boundary: "${claim.name}" and "${claims[owners[place]].name}" set conflicting ` +
            `conditions on ${describeFace(mesh, faces[k])}.`,
        );
      }
      owners[place] = claim.index;
      boundary.kinds[place] = data.kinds[k];
      boundary.values[place] = data.values[k];
      boundary.conductances[place] = data.conductances[k];
    });
  }

  const namedBoundaries = reportedBoundaries(claims, mesh, groups);
  const functions = claims.map(({ name, condition }) =>
    conditionFunction(condition, mesh, formulas, `boundary.${name}`),
  );
  const boundaryAt: Variation['boundary'] = (k, points) => {
    // Where its conductance vanishes, a Robin face is closed.
    const closed =
      boundary.kinds[k] === FLUX && !(owners[k] >= 0 && 'flux' in claims[owners[k]].condition);
    return closed ? undefined : functions[owners[k]]?.(points);
  };
  return { boundary, namedBoundaries, boundaryOwners: owners, boundaryAt };
}

function agree(a: BoundaryData, i: number, b: BoundaryData, j: number): boolean {
  const close = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-12 * Math.abs(x);
  return (
    a.kinds[i] === b.kinds[j] &&
    close(a.values[i], b.values[j]) &&
    close(a.conductances[i], b.conductances[j])
  );
}

/** A stretch under a new name may lie anywhere; under a known name, within that boundary. */
function stretchFaces(
  name: string,
  { where, along }: Stretch,
  mesh: Mesh,
  groups: readonly Group[],
  formulas: Formulas,
  root: string,
): Int32Array {
  let places = findMembers(groups, name) ?? allIndices(mesh.boundaryFaces.length);
  if (along) {
    if (mesh.dimension < 2 || mesh.axes.length !== mesh.dimension) {
      throw new InputError(
        `${root}.${name}.along: needs a plane or a solid mesh. Use "where" instead.`,
      );
    }
    places = (mesh.dimension === 2 ? facesAlong : wallsAlong)(mesh, places, along);
  }
  if (where !== undefined) {
    const place = `${root}.${name}.where`;
    const faces = places.map((k) => mesh.boundaryFaces[k]);
    const holds = formulas.compile(where, place).at(faceCentres(mesh, faces));
    checkFinite(holds, place, (k) => `on ${describeFace(mesh, faces[k])}`);
    places = places.filter((_, k) => holds[k] !== 0);
  }
  if (places.length > 0) return places;
  throw new InputError(
    `${root}.${name}: this stretch holds the centre of no boundary face. Widen it or refine the mesh.`,
  );
}
