import { InputError, withPlace } from '../../core/errors.ts';
import type { TensorField } from '../../elements/tensor-field.ts';
import { PHYSICS } from '../../methods/physics/catalogue.ts';
import type { Group, Mesh, Vector3 } from '../../mesh/types.ts';
import type { SelectiveInterface } from '../../problem/interfaces.ts';
import type { CellData, CoefficientSpec, Physics, PhysicsProblem } from '../../problem/physics.ts';
import type { SamplerOptions } from '../build/coefficients.ts';
import { paint, type Painting } from '../build/painting.ts';
import type { Domain } from '../build/rock.ts';
import type { PlacedWell } from '../build/wells.ts';
import { Stage } from '../stage.ts';
import { suggest } from '../suggest.ts';
import type { Formula, Scene, Stroke } from '../types.ts';
import { cellData, sampleCoefficient, type Unpainted } from './coefficients.ts';
import { buildConditions, type BuiltConditions } from './conditions.ts';
import { buildInterfaces } from './interfaces.ts';
import { checkRange, defaultOf } from './values.ts';

/** A scene's own physics on its mesh. */
export interface BuiltPhysics {
  /** A coefficient that is "darcy" is zero here, until that flow is solved. */
  readonly problem: PhysicsProblem;
  /** The ids of those coefficients. */
  readonly fromDarcy: readonly string[];
  /** The part of each coefficient that a brush would paint, before any stroke. */
  readonly unpainted: Readonly<Record<string, TensorField>>;
  readonly boundaryOwners: Int32Array;
  readonly notices: readonly string[];
}

/** What every physics shares with Darcy's. */
export interface Ground {
  readonly domain: Domain;
  readonly groups: readonly Group[];
  readonly permeability: TensorField;
  readonly wells: readonly PlacedWell[];
  /** All of the scene's, validated. */
  readonly strokes: readonly Stroke[];
  readonly inputs: Pick<SamplerOptions, 'files' | 'formulas' | 'pacer'>;
  /** Changes whenever what `spec` stands for does. */
  keyOf(spec: unknown): unknown[];
}

const PERMEABILITY: CoefficientSpec = {
  id: 'permeability',
  label: 'Permeability',
  type: 'tensor',
  default: 1,
};

export function findPhysics(id: string): Physics {
  const physics = PHYSICS.find((candidate) => candidate.id === id);
  if (physics) return physics;
  const known = ['darcy', ...PHYSICS.map((other) => other.id)];
  throw new InputError(`physics: unknown physics "${id}". ${suggest(id, known, 'physics')}`);
}

/** The stages of one coefficient. */
class CoefficientStages {
  readonly sampled = new Stage<Unpainted>();
  readonly data = new Stage<CellData>();
  painting?: Painting;
}

/** Redoes only the coefficients and conditions that an edit touches. */
export class PhysicsBuilder {
  private readonly stages = new Map<CoefficientSpec, CoefficientStages>();
  private readonly conditions = new Stage<BuiltConditions>();
  private readonly interfaces = new Stage<SelectiveInterface[]>();

  async build(scene: Scene, ground: Ground): Promise<BuiltPhysics> {
    const physics = findPhysics(scene.physics ?? '');
    const { domain, groups, strokes, inputs, keyOf } = ground;
    const { mesh } = domain;
    checkMesh(physics, mesh);
    checkNames(physics, scene, strokes);
    const coefficients: Record<string, CellData> = {};
    const settings: Record<string, number> = {};
    const unpainted: Record<string, TensorField> = {};
    const fromDarcy: string[] = [];
    const notices = scene.time
      ? ['The scene\'s "time" is not used: only Darcy flow is transient.']
      : [];
    for (const spec of physics.coefficients) {
      const { id } = spec;
      let written = scene.coefficients?.[id] ?? defaultOf(spec, mesh.axes.length);
      if (spec.role === 'setting') {
        const place = `coefficients.${id}`;
        if (typeof written === 'object') throw new InputError(`${place}: must be one number.`);
        settings[id] = inputs.formulas.number(written as Formula, place);
        checkRange([settings[id]], spec, place);
        continue;
      }
      if (spec.fromDarcy && written === 'darcy') {
        fromDarcy.push(id);
        written = 0;
      }
      const stages = this.stagesOf(spec);
      const sampled = await stages.sampled.get([domain, ...keyOf(written)], () =>
        sampleCoefficient(spec, written, domain, inputs),
      );
      checkStrokes(spec, strokes);
      stages.painting = paint(sampled.rock, strokes, stages.painting, id);
      const painted = stages.painting.permeability;
      coefficients[id] = await stages.data.get([sampled, painted], () =>
        cellData(spec, mesh, sampled, painted),
      );
      unpainted[id] = sampled.rock.permeability;
      notices.push(...sampled.rock.notices);
      await inputs.pacer.checkpoint();
    }
    if (physics.usesPermeability) {
      const field = ground.permeability;
      coefficients.permeability = await this.stagesOf(PERMEABILITY).data.get([field], () =>
        cellData(PERMEABILITY, mesh, { layers: [{ field }] }, field),
      );
    }
    const { owners, ...boundary } = await this.conditions.get(
      [physics, domain, ...keyOf(scene.conditions)],
      () => buildConditions(physics, scene.conditions ?? {}, mesh, groups, inputs.formulas),
    );
    const pointSources = physics.usesWells ? pointSourcesOf(ground, notices) : [];
    const named = physics.usesInterfaces ? scene.interfaces : undefined;
    const interfaces = await this.interfaces.get([domain, ...keyOf(named)], () =>
      buildInterfaces(named ?? {}, mesh, inputs.formulas),
    );
    const problem = {
      physics,
      mesh,
      coefficients,
      settings,
      pointSources,
      interfaces,
      ...boundary,
    };
    return { problem, fromDarcy, unpainted, boundaryOwners: owners, notices };
  }

  private stagesOf(spec: CoefficientSpec): CoefficientStages {
    const stages = this.stages.get(spec) ?? new CoefficientStages();
    this.stages.set(spec, stages);
    return stages;
  }
}

function checkMesh(
  { label, takesSheets }: Physics,
  { dimension, axes, junctions, seams, joins }: Mesh,
): void {
  if (takesSheets) return;
  if (dimension === axes.length && junctions.length === 0 && !seams && !joins) return;
  throw new InputError(
    `mesh: ${label} needs a plane or a solid mesh whose cells meet face to face, in pairs. ` +
      'Tilted surfaces, networks and joined edges are for Darcy flow and solute transport.',
  );
}

/** The coefficients of another physics may stay in a scene, so that switching loses nothing. */
function checkNames(physics: Physics, scene: Scene, strokes: readonly Stroke[]): void {
  const check = (id: string | undefined): void => {
    if (id === undefined || PHYSICS.some((any) => any.coefficients.some((c) => c.id === id)))
      return;
    const known = physics.coefficients.map((spec) => spec.id);
    throw new InputError(`unknown coefficient "${id}". ${suggest(id, known, 'coefficients')}`);
  };
  withPlace('coefficients', () => Object.keys(scene.coefficients ?? {}).forEach(check));
  strokes.forEach(({ coefficient }, k) => withPlace(`strokes[${k}]`, () => check(coefficient)));
}

function checkStrokes(spec: CoefficientSpec, strokes: readonly Stroke[]): void {
  strokes.forEach((stroke, k) => {
    if (stroke.coefficient !== spec.id || !('value' in stroke)) return;
    const { value, ratio = 1 } = stroke;
    if (spec.type === 'vector') throw new InputError(`strokes[${k}]: a vector cannot be painted.`);
    if (ratio !== 1 && spec.type !== 'tensor') {
      throw new InputError(`strokes[${k}].ratio: "${spec.id}" is the same in all directions.`);
    }
    checkRange([value, value / ratio], spec, `strokes[${k}].value`);
  });
}

function pointSourcesOf(
  { wells, domain: { mesh } }: Ground,
  notices: string[],
): PhysicsProblem['pointSources'] {
  const { min, max } = mesh.bounds;
  return wells.flatMap(({ name, control, at, target }) => {
    if (control !== 'rate') {
      notices.push(`The well "${name}" has a pressure and no rate, so it is no point source.`);
      return [];
    }
    const [x, y, z] = [0, 1, 2].map((i) => at[mesh.axes.indexOf(i)] ?? (min[i] + max[i]) / 2);
    return { at: [x, y, z] satisfies Vector3, strength: target };
  });
}
