/** Changes of the domain's shape, each with what it means for the rest of the scene. */
import { direction } from '../../../media/frame.ts';
import { boundingBox } from '../../../mesh/drawn/planar-graph.ts';
import { mapConditions } from '../../../scene/map-coefficients.ts';
import type { MeshSpec, MeshSteps, PlanePoint, Scene, Well } from '../../../scene/types.ts';
import type { BoundaryPiece } from '../../api.ts';
import { freshName, renameKey, rounded, withoutKeys } from '../model/measures.ts';
import { carryConditions, type Conditions } from './carry-conditions.ts';
import { regionPermeability, renameRegions, withRegionPermeability } from './coefficients.ts';
import { gridOfAbout, pinLists, product } from './counts.ts';
import { cornersOf, nearestLoop, rectangle, signedArea, tidy } from './loops.ts';
import { covers, drawingOf, loopsOfKind, type Shape, shapesOf } from './shapes.ts';

/** A new drawing or grid is about this fine: quick to mesh again after each edit. */
const CELLS = 8000;
/** A finer grid keeps its detail as a drawing, up to this. */
const MOST_CELLS = 20_000;
/** A well left outside is put back this far in, as a share of the domain. */
const INSET = 0.01;

/** What is known of the scene's present mesh. */
export interface Survey {
  /** Closed lists of x, y. */
  readonly outline?: readonly ArrayLike<number>[];
  readonly boundaries?: readonly BoundaryPiece[];
  /** For a region that has none yet. */
  readonly regionPermeability?: number;
}

export interface Redrawn {
  readonly scene: Scene;
  readonly notices: string[];
}

function stepsOf({ refine, refineNear, extrude }: MeshSpec): MeshSteps {
  return {
    ...(refine && { refine }),
    ...(refineNear && { refineNear }),
    ...(extrude && { extrude }),
  };
}

/** The scene on a drawn mesh of these shapes, whatever mesh it had. */
export function redraw(scene: Scene, shapes: readonly Shape[], survey: Survey = {}): Redrawn {
  const old = scene.mesh;
  const area = Math.abs(signedArea(shapes[0].points)) || 1;
  const cells = Math.max(
    CELLS,
    Math.min(MOST_CELLS, 'grid' in old ? product(old.grid.slice(0, 2)) : 0),
  );
  const cellSize = 'outline' in old ? old.cellSize : rounded(Math.sqrt((3 * area) / cells));
  const mesh = { ...drawingOf(shapes), cellSize, ...stepsOf(old) };
  if ('grid' in old && old.grid.length === 3) {
    mesh.extrude = { height: old.size?.[2] ?? 1, layers: old.grid[2] };
  }
  const moved = moveOnto(scene, mesh, shapes, survey);
  const known = 'outline' in old ? (old.regions ?? []).map(({ name }) => name) : [];
  let next = moved.scene;
  for (const { name } of mesh.regions ?? []) {
    const value = survey.regionPermeability;
    if (!value || known.includes(name) || regionPermeability(next, name)) continue;
    next = { ...next, permeability: withRegionPermeability(next, name, value) };
  }
  return { ...moved, scene: next };
}

/** The scene on a grid that fills the box round its domain. */
export function regrid(scene: Scene, survey: Survey = {}): Redrawn {
  const { low, high } = boundingBox(shapesOf(scene.mesh, survey.outline)[0].points);
  const size = tidy([high[0] - low[0], high[1] - low[1]]);
  const origin = low.some(Boolean) && { origin: [...low] };
  const mesh = { grid: gridOfAbout(CELLS / 2, size), size, ...origin, ...stepsOf(scene.mesh) };
  const moved = moveOnto(scene, mesh, [{ kind: 'outline', points: rectangle(low, high) }], survey);
  // A grid has no boundary called `outline`.
  const renamed = mapConditions(moved.scene, (given) =>
    given.outline ? renameKey(withoutKeys(given, 'all'), 'outline', 'all') : given,
  );
  return { ...moved, scene: renamed };
}

/** The scene on `mesh`, whose drawing is `shapes`. */
export function moveOnto(
  scene: Scene,
  mesh: MeshSpec,
  shapes: readonly Shape[],
  survey: Survey = {},
): Redrawn {
  const notices: string[] = [];
  const rims = (all: readonly Shape[]): PlanePoint[][] => [
    all[0].points,
    ...loopsOfKind(all, 'hole'),
  ];
  const regions = shapes.map(({ name }) => name);
  const renamed = renameRegions({ ...pinLists(scene), mesh }, (name) =>
    regions.includes(name) ? name : undefined,
  );
  const next = mapConditions(renamed, (given) => {
    const conditions = 'file' in scene.mesh ? asStretches(given, survey.boundaries ?? []) : given;
    return carryConditions(conditions, rims(shapesOf(scene.mesh, survey.outline)), rims(shapes));
  });
  next.wells &&= next.wells.map((well, k): Well => {
    const at: PlanePoint = [well.at[0], well.at[1]];
    const { point, distance } = nearestLoop(rims(shapes), at);
    const { size } = boundingBox(shapes[0].points);
    if (covers(shapes, at) || distance <= 1e-9 * size) return well;
    const inside = [0, 90, 180, 270, 45, 135, 225, 315]
      .map(direction)
      .map(([dx, dy]) => tidy([point[0] + INSET * size * dx, point[1] + INSET * size * dy]))
      .filter((candidate) => covers(shapes, candidate))
      .sort((a, b) => nearestLoop(rims(shapes), b).distance - nearestLoop(rims(shapes), a).distance)
      .at(0);
    notices.push(`The well "${well.name ?? `well${k + 1}`}" was moved to stay in the domain.`);
    return { ...well, at: [...(inside ?? point), ...well.at.slice(2)] };
  });
  return { scene: next, notices };
}

/** The names in a mesh file mean nothing to another mesh, but where they lie does. */
function asStretches(conditions: Conditions, pieces: readonly BoundaryPiece[]): Conditions {
  const taken = Object.keys(conditions);
  const entries = Object.entries(conditions).flatMap(([name, condition]) => {
    if (name === 'all' || condition.along || condition.where) return [[name, condition] as const];
    const lines = pieces.find((piece) => piece.name === name)?.lines ?? [];
    const reserved = /^([xyz](min|max)|outline|hole\d+)$/.test(name);
    return lines.map((line, k) => {
      const key = k > 0 || reserved ? freshName(name, taken) : name;
      taken.push(key);
      return [key, { along: cornersOf(line, false), ...condition }] as const;
    });
  });
  return Object.fromEntries(entries);
}
