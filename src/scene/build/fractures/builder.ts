import { InputError } from '../../../core/errors.ts';
import type { Pacer } from '../../../core/pacer.ts';
import type { TensorField } from '../../../elements/tensor-field.ts';
import type { Group, Mesh } from '../../../mesh/types.ts';
import type { FractureLayer } from '../../../problem/fractures.ts';
import type { Problem, Progress } from '../../../problem/types.ts';
import type { SceneFiles } from '../../imports/files.ts';
import { requireDarcy } from '../../physics/choice.ts';
import { Stage } from '../../stage.ts';
import type { BoundaryCondition, FracturesSpec, Scene } from '../../types.ts';
import { suggest } from '../../suggest.ts';
import type { Formulas } from '../formulas.ts';
import { findMembers, groupNames } from '../groups.ts';
import { BLOCKING, checkBarriers, classify, findPlugs } from './barriers.ts';
import { buildEnds, facesOnBoundary } from './ends.ts';
import { describeJoins, findSolidJoins } from './joins.ts';
import { type Layering, layerMeshes } from './layers.ts';
import { type Placement, placeFractures } from './placement.ts';
import { exchangeOf, sampleProperties } from './properties.ts';
import { listShapes } from './shapes.ts';

type Conditions = Readonly<Record<string, BoundaryCondition>>;

export interface FractureInputs {
  readonly files: SceneFiles;
  readonly formulas: Formulas;
  readonly pacer: Pacer;
  /** What changes whenever `spec`, or a parameter or file that it uses, does. */
  keyOf(spec: unknown): unknown[];
  onProgress?(progress: Progress): void;
}

/** The stages of a build that fractures add, before the rock's and after them. */
export interface FractureWork {
  /** The scene's mesh, cut to fit if the coupling needs that. */
  readonly whole: Mesh;
  /** The scene's boundary conditions, less those on the ends of fractures. */
  rockConditions(groups: readonly Group[]): Conditions;
  /** Places among the keys of `rockConditions`, as places among the scene's own. */
  placesInScene(places: Int32Array): Int32Array;
  /** `permeability` is the rock's before `mobility` multiplied it. */
  attach(
    rock: Problem,
    permeability: TensorField,
    mobility: number,
  ): Promise<{ problem: Problem; notices: string[] }>;
}

export class FractureBuilder {
  private readonly placement = new Stage<Placement>();
  private readonly layering = new Stage<Layering & { ends: Map<number, number[]>[] }>();

  async begin(
    scene: Scene,
    spec: FracturesSpec,
    mesh: Mesh,
    inputs: FractureInputs,
  ): Promise<FractureWork> {
    requireDarcy(scene, 'fractures: this key');
    if (scene.time)
      throw new InputError('fractures: they are for steady flow, and the scene has "time".');
    if (mesh.joins) throw new InputError('fractures: they cannot cross a mesh that has "joins".');
    const { files, formulas, pacer, keyOf, onProgress } = inputs;
    const { sets, coupling = 'conforming', cellSize, tolerance } = spec;
    const fitting = coupling === 'conforming' || coupling === 'compatible';
    const geometry = sets.map((set) =>
      Object.fromEntries(
        Object.entries(set).filter(([key]) => /^(name|line|polygon|file|ids|group)$/.test(key)),
      ),
    );
    const placement = await this.placement.get(
      [mesh, fitting, tolerance, ...keyOf([geometry, cellSize])],
      async () => {
        onProgress?.({ stage: 'meshing' });
        const notices: string[] = [];
        return placeFractures(mesh, await listShapes(sets, mesh, files, notices), {
          ...{ fitting, tolerance, pacer, notices },
          cellSize:
            cellSize === undefined ? undefined : formulas.positive(cellSize, 'fractures.cellSize'),
          onProgress: (fraction) => onProgress?.({ stage: 'meshing', fraction }),
        });
      },
    );

    let named: Conditions = {};
    return {
      whole: placement.mesh,
      rockConditions(groups) {
        const entries = Object.entries(scene.boundary ?? {});
        const isEnd = ([name]: [string, unknown]): boolean =>
          !findMembers(groups, name) &&
          findMembers(mesh.marks?.groups ?? [], name) !== undefined &&
          !findMembers(mesh.faceGroups, name);
        named = Object.fromEntries(entries.filter(isEnd));
        return Object.fromEntries(entries.filter((entry) => !isEnd(entry)));
      },
      placesInScene(places) {
        const keys = Object.keys(scene.boundary ?? {});
        const kept = [...keys.keys()].filter((k) => !Object.hasOwn(named, keys[k]));
        return kept.length === keys.length ? places : places.map((k) => kept[k] ?? -1);
      },
      attach: async (rock, permeability, mobility) => {
        const layering = await this.layering.get([placement, rock.mesh], () => {
          const made = layerMeshes(placement, rock.mesh, fitting);
          const { shapes, tolerance: reach } = placement;
          const ends = made.layers.map((layer) => facesOnBoundary(layer, rock.mesh, reach));
          // In a plane, the lines were joined and reported before they were placed.
          const joins = (mesh.dimension === 3 ? made.layers : []).flatMap((layer, k) =>
            findSolidJoins(layer.mesh, ends[k], rock.mesh, shapes, reach),
          );
          return {
            ...made,
            ends,
            notices: [...describeJoins(joins, shapes, reach), ...made.notices],
          };
        });
        await pacer.checkpoint();
        checkNames(named, layering);
        checkNoneLost(placement, layering, spec, formulas);
        const notices = [...placement.notices, ...layering.notices];
        const layers: FractureLayer[] = [];
        const blocks = placement.shapes.map(() => false);
        for (const [k, layer] of layering.layers.entries()) {
          const properties = sampleProperties(layer, placement.shapes, sets, formulas);
          const { apertures, porosity, sources, transmissivity } = properties;
          const kinds = k === 0 ? classify(layer, properties, rock.mesh, permeability) : [];
          kinds.forEach((kind, shape) => (blocks[shape] = kind === BLOCKING));
          notices.push(...checkBarriers(layer, kinds, coupling));
          const host: FractureLayer | undefined = layers[k - 1];
          const exchange = exchangeOf(layer, properties, host?.mesh ?? rock.mesh, host?.apertures);
          layers.push({
            ...buildEnds(layer.mesh, layering.ends[k], apertures, {
              rock,
              placement,
              sets,
              named,
              formulas,
            }),
            ...{
              contact: layer.contact,
              apertures,
              porosity,
              sources,
              links: [],
              gravity: rock.gravity,
            },
            permeability: {
              components: 1,
              values: transmissivity.map((value) => mobility * value),
            },
            exchange: exchange.map((sigma) => mobility * sigma),
            plugs: findPlugs(layer.mesh, properties, kinds, mobility, layering.ends[k]),
          });
        }
        const fractures = {
          coupling,
          names: placement.shapes.map(({ name }) => name),
          blocks,
          layers,
        };
        return { problem: { ...rock, mesh: layering.rock, fractures }, notices };
      },
    };
  }
}

function checkNames(named: Conditions, { layers }: Layering): void {
  const groups = layers.flatMap(({ mesh }) => mesh.faceGroups);
  const name = Object.keys(named).find((key) => !findMembers(groups, key));
  if (name === undefined) return;
  throw new InputError(
    `boundary: "${name}" is neither a boundary of the rock nor the end of a fracture. ${suggest('', groupNames(groups), 'ends')}`,
  );
}

/** Water that was meant to enter by a fracture must not go missing with it. */
function checkNoneLost(
  { shapes }: Placement,
  { layers }: Layering,
  { sets }: FracturesSpec,
  formulas: Formulas,
): void {
  shapes.forEach(({ name, set }, k) => {
    if (layers.some(({ mesh }) => mesh.regions[k].members.length > 0)) return;
    if (formulas.compile(sets[set].source ?? 0, `fractures.sets[${set}].source`).constant === 0)
      return;
    throw new InputError(
      `"${name}" has a source and no outlet: no part of it lies inside the rock.`,
    );
  });
}
