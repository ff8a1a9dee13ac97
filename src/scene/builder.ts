import { Pacer } from '../core/pacer.ts';
import type { TensorField } from '../elements/tensor-field.ts';
import type { SolveHooks } from '../methods/solve-problem.ts';
import type { Group, Mesh, Vector3 } from '../mesh/types.ts';
import type { Problem, Variation } from '../problem/types.ts';
import { boundaryGroups } from './build/boundary-names.ts';
import { type BuiltBoundary, buildBoundary } from './build/boundary.ts';
import { checkAxisCount, Formulas } from './build/formulas.ts';
import type { FractureBuilder } from './build/fractures/builder.ts';
import { meshOf } from './build/mesh.ts';
import type { Cluster } from './build/outlets.ts';
import { paint, type Painting } from './build/painting.ts';
import {
  buildPorosity,
  buildRock,
  buildSources,
  type CellValues,
  type Rock,
  type Sources,
} from './build/rock.ts';
import {
  buildCapacities,
  changesInTime,
  sampleCells,
  type SceneEvolution,
  timeNotices,
  timeSteps,
} from './build/time.ts';
import {
  addWellRates,
  type BuiltWell,
  connectWells,
  type PlacedWell,
  placeWells,
  type WellTerms,
} from './build/wells.ts';
import type { SceneFiles } from './imports/files.ts';
import { parseScene } from './parse.ts';
import type { BuiltPhysics, PhysicsBuilder } from './physics/builder.ts';
import { hasDarcyFlow, isDarcy } from './physics/choice.ts';
import { Stage } from './stage.ts';
import type { Scene } from './types.ts';
import { type Units, unitsOf } from './units.ts';

export type BuildHooks = Pick<SolveHooks, 'signal' | 'onProgress'>;

/** A scene on its mesh. Whatever an edit left alone is the same object as in the last build. */
export interface BuiltScene {
  /** Its K includes the units' mobility, so that solutions come out in the scene's units. */
  readonly problem: Problem;
  /** K in the scene's own units, strokes included. */
  readonly permeability: TensorField;
  /** The same before any stroke. */
  readonly rock: TensorField;
  readonly porosity: Float64Array;
  /** Present if the scene is transient. `problem` and `wells` are then those of its first step. */
  readonly evolution?: SceneEvolution;
  /** Present unless the scene's physics is Darcy's. The rest is then what its Darcy keys give. */
  readonly physics?: BuiltPhysics;
  readonly wells: readonly BuiltWell[];
  /** For each of `mesh.boundaryFaces`, which key of the scene's `boundary` rules it, or -1. */
  readonly boundaryOwners: Int32Array;
  readonly units: Units;
  readonly notices: readonly string[];
  /** How long this build took. */
  readonly seconds: number;
}

/** Turns scenes into problems, redoing only the stages whose inputs changed. */
export class SceneBuilder {
  private readonly files: SceneFiles;
  /** Its value is a token that changes whenever the content of a file may have. */
  private edition = new Stage<object>();
  private readonly mesh = new Stage<{ whole: Mesh; notices: string[] }>();
  private readonly cluster = new Stage<Cluster>();
  private readonly rock = new Stage<Rock>();
  private readonly mobility = new Stage<TensorField>();
  private readonly groups = new Stage<Group[]>();
  private readonly boundary = new Stage<BuiltBoundary>();
  private readonly gravity = new Stage<Vector3 | undefined>();
  private readonly placedWells = new Stage<PlacedWell[]>();
  private readonly wells = new Stage<WellTerms>();
  private readonly sources = new Stage<Sources>();
  private readonly variation = new Stage<Variation>();
  private readonly supply = new Stage<Float64Array>();
  private readonly porosity = new Stage<CellValues>();
  private readonly capacities = new Stage<CellValues>();
  private readonly initial = new Stage<CellValues>();
  private painting?: Painting;
  private fractures?: FractureBuilder;
  private physics?: PhysicsBuilder;

  constructor(files: SceneFiles) {
    this.files = files;
  }

  forgetFile(name: string): void {
    this.files.forget(name);
    this.edition = new Stage();
  }

  async build(input: Scene, { signal, onProgress }: BuildHooks = {}): Promise<BuiltScene> {
    const started = performance.now();
    const pacer = new Pacer(signal);
    // Strokes are checked as they are painted, so that a dab does not pay for all before it.
    const strokes = Array.isArray(input?.strokes) ? input.strokes : undefined;
    const scene = parseScene(strokes ? { ...input, strokes: [] } : input);
    const formulas = new Formulas(scene);
    const units = unitsOf(scene);
    const files = this.files.embed(scene.files);
    files.onProgress = (_, fraction) => onProgress?.({ stage: 'reading', fraction });
    const edition = await this.edition.get(Object.entries(scene.files ?? {}).flat(), () => ({}));
    const inputs = { files, formulas, pacer };
    const timing = isDarcy(scene) && scene.time && timeSteps(scene.time, formulas);
    // Backward Euler never asks what drives the flow at t = 0, where it may well be undefined.
    const drive = timing ? formulas.at(timing.end / timing.steps) : formulas;
    const keyOf = (spec: unknown, reader = formulas): unknown[] => {
      const key = reader.key(spec);
      return key.includes('"file":') ? [key, edition] : [key];
    };

    await pacer.checkpoint();
    const meshed = await this.mesh.get(keyOf(scene.mesh), async () => {
      onProgress?.({ stage: 'file' in scene.mesh ? 'reading' : 'meshing' });
      const notices: string[] = [];
      const report = (fraction: number): void => onProgress?.({ stage: 'meshing', fraction });
      const work = { pacer, onProgress: report };
      return { whole: await meshOf(scene.mesh, files, formulas, notices, work), notices };
    });
    const cluster =
      meshed.whole.sheets && !timing && hasDarcyFlow(scene)
        ? await this.cluster.get(
            [meshed.whole, ...keyOf([scene.boundary, scene.source, scene.wells])],
            async (last) =>
              (await import('./build/outlets.ts')).keepConnected(scene, meshed.whole, inputs, last),
          )
        : meshed;
    if (!scene.fractures?.sets.length) this.fractures = undefined;
    else this.fractures ??= new (await import('./build/fractures/builder.ts')).FractureBuilder();
    const fracturing =
      scene.fractures &&
      (await this.fractures?.begin(scene, scene.fractures, cluster.whole, {
        ...inputs,
        keyOf,
        onProgress,
      }));
    const { whole } = fracturing ?? cluster;
    await pacer.checkpoint();
    const rock = await this.rock.get([whole, ...keyOf(scene.permeability)], (stale) => {
      onProgress?.({ stage: 'reading' });
      return buildRock(scene.permeability, whole, inputs, stale?.domain);
    });
    await pacer.checkpoint();
    const { domain } = rock;
    const { mesh } = domain;
    const { permeability } = (this.painting = paint(rock, strokes ?? [], this.painting));
    const mobility = await this.mobility.get([permeability, units.mobility], () =>
      scaleField(permeability, units.mobility),
    );

    const groups = await this.groups.get([domain], () => boundaryGroups(domain));
    const conditions = fracturing?.rockConditions(groups) ?? scene.boundary ?? {};
    const { boundaryOwners, boundaryAt, ...boundary } = await this.boundary.get(
      [domain, ...keyOf(conditions, drive)],
      () => buildBoundary(conditions, mesh, groups, drive),
    );
    const gravity = await this.gravity.get([mesh, ...keyOf(scene.gravity)], () =>
      gravityOf(scene, mesh),
    );
    const placed = await this.placedWells.get([mesh, units.id, ...keyOf(scene.wells, drive)], () =>
      placeWells(scene.wells ?? [], mesh, drive, units.id !== 'unitless'),
    );
    const terms = await this.wells.get([placed, gravity, ...tensorsAtWells(placed, mobility)], () =>
      connectWells(placed, mesh, mobility, gravity),
    );
    const { wells, links } = terms;
    const spread = await this.sources.get([domain, ...keyOf(scene.source, drive)], () =>
      buildSources(scene.source ?? 0, domain, { ...inputs, formulas: drive }),
    );
    const sources = await this.supply.get(
      [spread, placed, ...wells.flatMap(({ shares }) => shares)],
      () => addWellRates(spread.values, wells),
    );
    const { defaultPorosity } = units;
    const pores = await this.porosity.get([domain, defaultPorosity, ...keyOf(scene.porosity)], () =>
      buildPorosity(scene.porosity ?? defaultPorosity, domain, inputs),
    );

    const within = strokes?.length ? undefined : rock.within;
    const variation = await this.variation.get([spread.density, boundaryAt, within], () => ({
      permeability: within,
      source: spread.density,
      boundary: boundaryAt,
    }));
    let problem: Problem = {
      mesh,
      permeability: mobility,
      sources,
      links,
      ...boundary,
      gravity,
      variation,
    };
    const stages: Pick<CellValues, 'notices'>[] = [
      meshed,
      cluster,
      rock,
      domain,
      terms,
      spread,
      pores,
    ];
    if (fracturing) {
      const fractured = await fracturing.attach(problem, permeability, units.mobility);
      problem = fractured.problem;
      stages.push(fractured);
    }
    let evolution: SceneEvolution | undefined;
    if (timing) {
      const storage = scene.storage ?? units.defaultStorage;
      const capacities = await this.capacities.get([domain, ...keyOf(storage)], () =>
        buildCapacities(storage, domain, inputs),
      );
      const start = scene.time?.initial ?? 0;
      const initial = await this.initial.get([domain, ...keyOf(start)], () =>
        sampleCells(start, 'time.initial', domain, inputs),
      );
      stages.push(timing, capacities, initial, { notices: timeNotices(scene) });
      evolution = {
        end: timing.end,
        steps: timing.steps,
        capacities: capacities.values,
        initial: initial.values,
        ...changesInTime(scene, { problem, domain, groups, spread, wells }, inputs),
      };
    }
    let physics: BuiltPhysics | undefined;
    if (!isDarcy(scene)) {
      this.physics ??= new (await import('./physics/builder.ts')).PhysicsBuilder();
      const ground = { domain, groups, permeability, wells: placed, inputs, keyOf };
      physics = await this.physics.build(scene, { ...ground, strokes: this.painting.strokes });
      stages.push(physics);
    }
    return {
      problem,
      physics,
      evolution,
      permeability,
      rock: rock.permeability,
      porosity: pores.values,
      wells,
      boundaryOwners: fracturing?.placesInScene(boundaryOwners) ?? boundaryOwners,
      units,
      notices: [...new Set([...stages.flatMap(({ notices }) => notices), ...unitNotices(scene)])],
      seconds: (performance.now() - started) / 1000,
    };
  }
}

function scaleField(field: TensorField, factor: number): TensorField {
  if (factor === 1) return field;
  const values = new Float64Array(field.values.length);
  for (let k = 0; k < values.length; k++) values[k] = factor * field.values[k];
  return { components: field.components, values };
}

function gravityOf({ gravity }: Scene, { axes }: Mesh): Vector3 | undefined {
  if (!gravity) return undefined;
  checkAxisCount(gravity, axes.length, 'gravity');
  const [x, y, z] = [0, 1, 2].map((axis) => gravity[axes.indexOf(axis)] ?? 0);
  return [x, y, z];
}

function tensorsAtWells(
  wells: readonly PlacedWell[],
  { components, values }: TensorField,
): number[] {
  return wells
    .flatMap(({ perforations }) => perforations)
    .flatMap(({ cell }) => [...values.subarray(components * cell, components * (cell + 1))]);
}

function unitNotices(scene: Scene): string[] {
  if (scene.viscosity === undefined || scene.units === 'reservoir') return [];
  const elsewhere = isDarcy(scene) ? '' : ' That of another physics goes under "coefficients".';
  return [`The viscosity is not used: it applies only with reservoir units.${elsewhere}`];
}
