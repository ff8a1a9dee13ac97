import { InputError } from '../../core/errors.ts';
import { encodeBase64 } from '../../formats/base64.ts';
import type { DataArray } from '../../formats/dataset.ts';
import { writeGmsh } from '../../formats/gmsh/write.ts';
import { buildMesh } from '../../mesh/build.ts';
import { type GridOptions, gridSource } from '../../mesh/grid.ts';
import { keepCells } from '../../mesh/subset.ts';
import type { Mesh } from '../../mesh/types.ts';
import { tensorsFromEntries } from '../build/tensors.ts';
import type { BuiltScene } from '../builder.ts';
import { boundaryMarks } from '../exports/boundary-marks.ts';
import { nearestPoints } from '../imports/nearest.ts';
import type { Coefficient, Scene } from '../types.ts';
import type { Block, BlockGrid } from './blocks.ts';
import { coarseBoundary } from './coarse-boundary.ts';

/** Inside the coarse scene: its mesh, its named boundaries and its fields. */
const FILE = 'upscaled.msh';
const SIDE = /^([xyz]m(in|ax)|all)$/;

/** The fields that each block takes the mean of, by the name of their array in the file. */
export function averagedFields({
  problem,
  porosity,
  evolution,
}: BuiltScene): Map<string, Float64Array> {
  const fields = new Map([['porosity', porosity]]);
  if (!evolution) return fields;
  const storage = evolution.capacities.map((total, cell) => total / problem.mesh.cellVolumes[cell]);
  return fields.set('storage', storage).set('initial', evolution.initial);
}

/** One cell for each block, under the fine scene's conditions, wells and sources. */
export function coarseScene(
  scene: Scene,
  built: BuiltScene,
  grid: BlockGrid,
  blocks: readonly Block[],
): Scene {
  const { axes } = built.problem.mesh;
  const boxes: GridOptions = {
    grid: grid.counts,
    size: grid.walls.map((walls) => walls[walls.length - 1] - walls[0]),
    origin: grid.walls.map(([low]) => low),
    cell: axes.length === 2 ? 'quadrilateral' : 'hexahedron',
  };
  const mesh = coarseMesh(built.problem.mesh, boxes, blocks);
  const { conditions, groups } = coarseBoundary(scene, built, mesh, grid.sides);
  const isPlainGrid =
    blocks.length === grid.size &&
    axes.every((axis, k) => axis === k) &&
    Object.entries(scene.boundary ?? {}).every(
      ([name, { where, along }]) => SIDE.test(name) && !where && !along,
    );

  const entry = (i: number, j: number): Float64Array =>
    Float64Array.from(blocks, ({ tensor }) => tensor[i][j]);
  const rows = axes.map((_, i) => axes.map((_, j) => entry(i, j)));
  const arrays: DataArray[] = [
    {
      name: 'permeability',
      ...tensorsFromEntries(
        axes,
        rows.map((row, i) => row[i]),
        rows,
      ),
    },
  ];
  function stored(name: string, values: Float64Array): Coefficient {
    arrays.push({ name, components: 1, values });
    return { file: FILE, field: name };
  }
  const names = [...averagedFields(built).keys()];
  const mean = (name: string, given?: Coefficient): Coefficient | undefined =>
    given === undefined || typeof given === 'number'
      ? given
      : stored(
          name,
          Float64Array.from(blocks, ({ means }) => means[names.indexOf(name)]),
        );
  const { title, units, viscosity, parameters, gravity, wells, time, solver, source } = scene;
  const varies = time && /\bt\b/.test(JSON.stringify(source ?? 0));
  if (varies && typeof source === 'object') {
    throw new InputError(
      'source: to be upscaled, a source that changes in time must be one formula.',
    );
  }

  const coarse: Scene = {
    version: 1,
    title: `${title ?? 'Scene'}, upscaled to ${grid.counts.join(' × ')}`,
    units,
    viscosity,
    parameters,
    mesh: isPlainGrid ? (boxes as Scene['mesh']) : { file: FILE },
    permeability: { file: FILE, field: 'permeability' },
    porosity: mean('porosity', scene.porosity),
    storage: time && mean('storage', scene.storage),
    time: time && { ...time, initial: mean('initial', time.initial) },
    source: varies || !source ? source : stored('source', sourceDensities(built, mesh)),
    gravity,
    wells,
    boundary: conditions,
    solver: solver && { backend: solver.backend, tolerance: solver.tolerance },
  };
  const marks = boundaryMarks({ ...built.problem, mesh, namedBoundaries: groups });
  const file = writeGmsh({ ...mesh, marks }, arrays);
  // The round trip drops the keys that are undefined.
  return JSON.parse(JSON.stringify({ ...coarse, files: { [FILE]: encodeBase64(file) } })) as Scene;
}

function coarseMesh({ axes, bounds }: Mesh, boxes: GridOptions, blocks: readonly Block[]): Mesh {
  const source = gridSource(boxes);
  const coordinates = source.coordinates.map((_, k, all) => {
    const along = axes.indexOf(k % 3);
    return along < 0 ? bounds.min[k % 3] : all[k - (k % 3) + along];
  });
  return buildMesh(
    keepCells(
      { ...source, coordinates },
      Int32Array.from(blocks, ({ index }) => index),
    ),
  );
}

/** Each fine cell's source goes to the nearest block, so the total is kept. Wells are left out. */
function sourceDensities(
  { problem: { mesh, sources }, wells }: BuiltScene,
  coarse: Mesh,
): Float64Array {
  const spread = sources.slice();
  for (const { control, cells, shares, target } of wells) {
    if (control === 'rate') cells.forEach((cell, k) => (spread[cell] -= target * shares[k]));
  }
  const densities = new Float64Array(coarse.cellCount);
  nearestPoints(coarse.cellCentroids, mesh.cellCentroids, mesh.axes).forEach(
    (block, cell) => (densities[block] += spread[cell] / coarse.cellVolumes[block]),
  );
  return densities;
}
