/** Changes of the domain's size and of its number of axes. */
import { boundingBox } from '../../../mesh/drawn/planar-graph.ts';
import type { PhysicsInfo } from '../../../methods/physics/describe.ts';
import type { ValueSpec, Written } from '../../../problem/physics.ts';
import { mapConditions } from '../../../scene/map-coefficients.ts';
import { isRecord } from '../../../scene/schema/parts.ts';
import type {
  Coefficient,
  Formula,
  MeshSpec,
  PermeabilitySpec,
  PlanePoint,
  Scene,
} from '../../../scene/types.ts';
import { rounded, withoutKeys } from '../model/measures.ts';
import { rewriteCoefficients } from './coefficients.ts';
import { pinLists } from './counts.ts';
import { drawingOf, shapesOf } from './shapes.ts';

/** The box round a grid or a drawing, before any extrusion. */
export function boxOf(mesh: MeshSpec): { origin: number[]; size: number[] } {
  if ('grid' in mesh) {
    const { grid, origin = grid.map(() => 0), size = grid.map(() => 1) } = mesh;
    return { origin, size };
  }
  const { low, high } = boundingBox(shapesOf(mesh)[0].points);
  return { origin: [...low], size: low.map((start, axis) => rounded(high[axis] - start, 12)) };
}

/** A grid or a drawing stretched to a new size, with all that lies in it. Formulas stay as typed. */
export function stretchScene(scene: Scene, size: number[]): Scene {
  const { origin, size: before } = boxOf(scene.mesh);
  const factors = size.map((length, axis) => length / before[axis]);
  const even = Math.sqrt(factors[0] * factors[1]);
  const move = <T extends number[]>(point: T): T =>
    point.map((at, axis) =>
      axis < size.length ? rounded(origin[axis] + (at - origin[axis]) * factors[axis], 12) : at,
    ) as T;
  const scale = <T extends Formula | undefined>(length: T, factor = even): T =>
    (typeof length === 'number' ? rounded(length * factor, 12) : length) as T;
  const scaleEach = (lengths: Formula[]): Formula[] =>
    lengths.map((length, axis) => scale(length, lengths.length > 1 ? (factors[axis] ?? 1) : even));

  const next = rewriteCoefficients(scene, (spec) => {
    if (typeof spec !== 'object') return spec;
    if ('random' in spec) {
      const { length } = spec.random;
      const scaled = Array.isArray(length) ? scaleEach(length) : scale(length);
      return { random: { ...spec.random, length: scaled } };
    }
    if ('lenses' in spec)
      return { lenses: { ...spec.lenses, radii: scaleEach(spec.lenses.radii) } };
    if (!('channels' in spec)) return spec;
    const { width, amplitude, wavelength, thickness } = spec.channels;
    const lengths = {
      width: scale(width, factors[1]),
      amplitude: scale(amplitude, factors[1]),
      wavelength: scale(wavelength, factors[0]),
      thickness: scale(thickness, factors[2] ?? 1),
    };
    return { channels: { ...spec.channels, ...lengths } };
  });

  const mesh = (next.mesh = { ...scene.mesh });
  if ('grid' in mesh) mesh.size = size;
  if ('outline' in mesh) {
    const shapes = shapesOf(mesh).map((shape) => ({
      ...shape,
      points: shape.points.map(move),
      cellSize: scale(shape.cellSize),
    }));
    Object.assign(mesh, drawingOf(shapes), { cellSize: scale(mesh.cellSize) });
  }
  mesh.refineNear &&= mesh.refineNear.map((focus) => ({
    ...focus,
    at: move(focus.at),
    radius: scale(focus.radius),
  }));
  mesh.pinch &&= { ...mesh.pinch, at: move(mesh.pinch.at) };
  next.wells &&= next.wells.map((well) => ({ ...well, at: move(well.at) }));
  next.fractures &&= {
    ...next.fractures,
    cellSize: scale(next.fractures.cellSize),
    tolerance: scale(next.fractures.tolerance),
    sets: next.fractures.sets.map((set) => ({
      ...set,
      ...('line' in set && { line: set.line.map(move) }),
      ...('polygon' in set && { polygon: set.polygon.map(move) }),
    })),
  };
  next.strokes &&= next.strokes.map((stroke) => ({
    ...stroke,
    points: stroke.points.map(move),
    radius: scale(stroke.radius),
  }));
  next.boundary &&= Object.fromEntries(
    Object.entries(next.boundary).map(([name, old]) => {
      const condition = { ...old };
      if ('pressure' in condition && typeof condition.pressure === 'object') {
        const { profile } = condition.pressure;
        condition.pressure = { profile: profile.map(([x, p]): PlanePoint => [move([x])[0], p]) };
      }
      return [name, condition];
    }),
  );
  return mapConditions(next, (given) =>
    Object.fromEntries(
      Object.entries(given).map(([name, old]) => [
        name,
        old.along ? { ...old, along: old.along.map(move) } : old,
      ]),
    ),
  );
}

/** Vectors gain a zero or lose their last entry, and complex numbers stay as they are. */
function fitPhysics(scene: Scene, fitted: Scene, axes: number, physics: PhysicsInfo): Scene {
  const fit = <T>(spec: ValueSpec | undefined, value: T): T =>
    spec?.type === 'vector' && Array.isArray(value) ? ([...value, 0].slice(0, axes) as T) : value;
  const find = <T extends { id: string }>(specs: readonly T[], id: string): T | undefined =>
    specs.find((spec) => spec.id === id);
  const mapValues = <T>(
    record: Record<string, T>,
    change: (key: string, value: T) => T,
  ): Record<string, T> =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(key, value)]));
  const next = { ...fitted };
  next.coefficients &&= mapValues(next.coefficients, (id, value) => {
    const [spec, before] = [find(physics.coefficients, id), scene.coefficients?.[id]];
    return spec?.type !== 'tensor' && Array.isArray(before) ? fit(spec, before) : value;
  });
  next.conditions &&= mapValues(next.conditions, (_, condition) =>
    mapValues(condition, (kind, value) => {
      const specs = find(physics.conditions, kind)?.values ?? [];
      if (!isRecord(value)) return fit(specs[0], value);
      return mapValues(value as Record<string, Written>, (id, part) => fit(find(specs, id), part));
    }),
  );
  return next;
}

/** Tensors gain a third axis like their second. */
function fitSpec(spec: PermeabilitySpec, axes: number): PermeabilitySpec {
  const fit = <T>(list: T[]): T[] => [...list, list[list.length - 1]].slice(0, axes);
  if (typeof spec !== 'object') return spec;
  if (Array.isArray(spec)) {
    if (!Array.isArray(spec[0])) return fit(spec as Coefficient[]);
    const rows = spec as Coefficient[][];
    return fit(rows).map((_, i, all) =>
      all.map((__, j) => rows[i]?.[j] ?? (i === j ? rows[1][1] : 0)),
    );
  }
  if ('principal' in spec) return { ...spec, principal: fit(spec.principal) };
  if ('lenses' in spec) {
    return { lenses: { ...spec.lenses, radii: spec.lenses.radii.slice(0, axes) } };
  }
  if ('random' in spec && Array.isArray(spec.random.length)) {
    return { random: { ...spec.random, length: spec.random.length.slice(0, axes) } };
  }
  return spec;
}

/** The scene on a mesh with this many axes. Flattening drops all that has depth, and the top and bottom. */
export function withAxes(scene: Scene, mesh: MeshSpec, axes: 2 | 3, physics?: PhysicsInfo): Scene {
  const pinned = pinLists(scene);
  const fitted = rewriteCoefficients({ ...pinned, mesh }, (spec) => fitSpec(spec, axes));
  const next = physics ? fitPhysics(pinned, fitted, axes, physics) : fitted;
  next.gravity &&= [...next.gravity, 0].slice(0, axes);
  if (axes === 3) return next;
  const flat = (point: number[]): number[] => point.slice(0, 2);
  if (mesh.refineNear) {
    next.mesh = { ...mesh, refineNear: mesh.refineNear.map((f) => ({ ...f, at: flat(f.at) })) };
  }
  next.wells &&= next.wells.map((well) => ({ ...well, at: flat(well.at) }));
  next.fractures &&= {
    ...next.fractures,
    sets: next.fractures.sets.filter(
      (set) => !('polygon' in set || ('line' in set && set.line[0].length > 2)),
    ),
  };
  next.strokes &&= next.strokes.map((stroke) => ({
    ...withoutKeys(stroke, 'height'),
    points: stroke.points.map(flat),
  }));
  return mapConditions(next, (given) =>
    Object.fromEntries(
      Object.entries(given).filter(
        ([name, { where = '' }]) => !/^z(min|max)$/.test(name) && !/\bz\b/.test(where),
      ),
    ),
  );
}
