import { pointSampler } from '../../../analysis/point-sampler.ts';
import { seedAt } from '../../../analysis/streamlines/seeds.ts';
import { CancelledError } from '../../../core/errors.ts';
import { formatNumber, formatPoint } from '../../../core/format.ts';
import { PHYSICS } from '../../../methods/physics/catalogue.ts';
import { COMPONENTS, type Physics } from '../../../problem/physics.ts';
import { DARCY } from '../../../scene/physics/choice.ts';
import { switchPhysics } from '../../../scene/physics/switch.ts';
import { SceneSession } from '../../../scene/session.ts';
import type { Scene } from '../../../scene/types.ts';
import { type Field, rangeOf } from '../../../view/fields.ts';
import { coefficientSizes } from '../../../view/physics/colours.ts';
import { cellPermeabilities } from '../../../view/flow-fields.ts';
import { type Glyphs, glyphsOf, spreadVectors } from '../../../view/physics/glyphs.ts';
import { type Skin, skinOf } from '../../../view/physics/skin.ts';
import type { Surface } from '../../../view/solid/surface.ts';
import type { QueryContext } from '../../api.ts';

const QUICK_CELLS = [2500, 500];

type Solved = Required<NonNullable<QueryContext['physics']>>;

function solved({ physics }: QueryContext): Solved {
  if (!physics?.solution) throw new CancelledError();
  return physics as Solved;
}

export function choices(): Pick<Physics, 'id' | 'label' | 'description'>[] {
  return [
    { id: DARCY, label: 'Darcy flow', description: '' },
    ...PHYSICS.map(({ id, label, description }) => ({ id, label, description })),
  ];
}

/** With what the page must know of the new physics before it has been built. */
export async function switched(
  { loadFile }: QueryContext,
  scene: Scene,
  id: string,
): Promise<{ scene: Scene; quickCells?: readonly number[]; usesPermeability?: boolean }> {
  const session = new SceneSession(loadFile);
  const physics = PHYSICS.find((candidate) => candidate.id === id);
  return {
    scene: await switchPhysics(scene, id, (candidate) => session.build(candidate)),
    quickCells: physics && (physics.quickCells ?? QUICK_CELLS),
    usesPermeability: physics?.usesPermeability,
  };
}

export function measure(context: QueryContext, id: string): Field {
  return solved(context).pictures.field(id);
}

/** The range holds the brush's too, so that painting leaves the colours alone. */
export function coefficient({ built, physics }: QueryContext, id: string): Field {
  const spec = physics?.problem.physics.coefficients.find((candidate) => candidate.id === id);
  if (!physics || !spec || !built.physics) throw new CancelledError();
  const { mesh } = physics.problem;
  const { scale, brush = NaN } = spec;
  const values = coefficientSizes(physics.problem, spec);
  const [low, high] = rangeOf(cellPermeabilities(mesh, built.physics.unpainted[id]), scale);
  const painted = rangeOf(values, scale);
  const untouched = painted[0] === painted[1];
  return { values, scale, range: rangeOf([low, high, ...painted, untouched ? brush : NaN], scale) };
}

/** The probe's rows at x, y, z, if that is in the mesh. */
export function reading(
  context: QueryContext,
  at: readonly number[],
): [string, string][] | undefined {
  const { problem, solution, pictures } = solved(context);
  const { mesh, physics } = problem;
  const seed = seedAt(mesh, at);
  if (!seed) return undefined;
  const { cell, local } = seed;
  const along = (values: ArrayLike<number>): string =>
    formatPoint(mesh.axes.map((axis) => values[axis]));
  const rows: [string, string][] = [[`Cell ${mesh.cells.labels?.[cell] ?? cell + 1}`, along(at)]];
  for (const field of solution.report.fields) {
    const value = new Float64Array(COMPONENTS[field.type]);
    solution.fields[field.id].sample(cell, local, value);
    // A component that is round-off beside the rest reads as 0.
    const size = Math.hypot(...value);
    const tidy = value.map((entry) => (Math.abs(entry) < 1e-9 * size ? 0 : entry));
    if (field.type === 'vector') rows.push([field.label, along(tidy)]);
    else {
      const brief = field.type === 'tensor' && field.role !== 'stress';
      for (const { id, label, read, field: own } of pictures.measures) {
        if (own === field && (brief ? id === field.id : !id.endsWith('.imaginary')))
          rows.push([label, formatNumber(read(tidy))]);
      }
    }
  }
  const materials = physics.coefficients.filter(({ role = 'material' }) => role === 'material');
  const rock = physics.usesPermeability
    ? [{ id: 'permeability', label: 'Permeability', type: 'tensor' }]
    : [];
  for (const { id, label, type } of [...materials, ...rock]) {
    const value = problem.coefficients[id].at(cell, Float64Array.from(at));
    rows.push([
      label,
      value.length === 1 || type === 'complex' ? formatNumber(value[0]) : along(value),
    ]);
  }
  return rows;
}

function withShifts(
  { problem, solution, pictures }: Solved,
  points: Float64Array,
  vectors: Float64Array,
): Glyphs {
  const moved = pictures.withRole('displacement');
  const shift = moved && pointSampler(problem.mesh, solution.fields[moved.id]);
  return glyphsOf(problem.mesh, points, vectors, shift);
}

export function faceVectors(context: QueryContext): Glyphs | undefined {
  const physics = solved(context);
  const given = physics.solution.faceVectors;
  return given && withShifts(physics, given.points, given.vectors);
}

/** For a solid. */
export function arrows(context: QueryContext): Glyphs | undefined {
  const physics = solved(context);
  const spec = physics.pictures.vectorField();
  if (!spec) return undefined;
  const { mesh } = physics.problem;
  const { points, vectors } = spreadVectors(
    mesh,
    pointSampler(mesh, physics.solution.fields[spec.id]),
  );
  return withShifts(physics, points, vectors);
}

export function skin(context: QueryContext, surface: Surface, shown: string): Skin {
  const { problem, solution, pictures } = solved(context);
  if (surface.cells.some((cell) => cell >= problem.mesh.cellCount)) throw new CancelledError();
  return skinOf(problem.mesh, solution, pictures, surface, shown);
}
