import { InputError, withPlace } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { permeabilityArrays, porosityArrays } from '../../formats/arrays.ts';
import { type DataArray, product } from '../../formats/dataset.ts';
import { type GridGuess, guessGrids } from '../../formats/grid-guess.ts';
import { buildMesh } from '../../mesh/build.ts';
import type { Mesh } from '../../mesh/types.ts';
import { diagonalLength } from '../../mesh/vectors.ts';
import type { FileCoefficient, GridMesh, Scene } from '../types.ts';
import { ACROSS_X, boundaryAcross, gridUnder, SPE10 } from './defaults.ts';
import { chooseArrays } from './channels.ts';
import { baseName, type SceneFiles } from './files.ts';
import { fractureTables, gridRoundTables, guessSets } from './fracture-scene.ts';
import { importMesh } from './mesh.ts';
import { assignRoles, type NamedFile, type Roles } from './roles.ts';

/** What the files leave open. Whatever is not chosen is guessed, with a notice. */
export interface ImportChoices {
  /** Boxes along each axis of a list that does not say. */
  readonly grid?: number[];
  /** The sides of the whole grid. */
  readonly size?: number[];
  readonly field?: string;
  readonly log?: 'ln' | 'log10' | 'none';
  /** The first row of a bare list is the northernmost, as in MODFLOW. */
  readonly northFirst?: boolean;
  /** One layer, from 1, of a grid in three dimensions. */
  readonly layer?: number;
}

export interface ImportedScene {
  readonly scene: Scene;
  /** What was guessed. The notices of the reading itself come with the scene's build. */
  readonly notices: string[];
}

/** A scene with a pressure drop along x, from a mesh, a grid of values, a table of fractures, or several. */
export async function sceneFromFiles(
  names: readonly string[],
  files: SceneFiles,
  choices: ImportChoices = {},
): Promise<ImportedScene> {
  const tables = await fractureTables(names, files);
  const others = names.filter((name) => !tables.includes(name));
  const { scene, notices, mesh } =
    others.length > 0
      ? await rockFromFiles(others, files, choices)
      : await rockRound(tables, files);
  const size = mesh
    ? diagonalLength(mesh.bounds)
    : Math.hypot(...((scene.mesh as GridMesh).size ?? [1]));
  const sets = guessSets(tables, size, mesh, notices);
  return { scene: sets.length > 0 ? { ...scene, fractures: { sets } } : scene, notices };
}

type ImportedRock = ImportedScene & { readonly mesh?: Mesh };

async function rockRound(tables: string[], files: SceneFiles): Promise<ImportedRock> {
  const mesh = await gridRoundTables(tables, files);
  return {
    scene: { version: 1, title: baseName(tables[0]), mesh, permeability: 1, boundary: ACROSS_X },
    notices: ['The fractures were put in a box of rock whose permeability is 1.'],
  };
}

async function rockFromFiles(
  names: readonly string[],
  files: SceneFiles,
  choices: ImportChoices,
): Promise<ImportedRock> {
  const roles = await assignRoles(names, files);
  const { mesh: meshFile, porosity, mask } = roles;
  const values = roles.values ?? (choices.field ? meshFile : undefined);
  const first = meshFile ?? values;
  if (!first)
    throw new InputError(`${baseName(names[0])} holds neither a mesh nor permeabilities.`);
  const notices: string[] = [];
  const source = meshFile && (await importMesh({ file: meshFile.name }, files));
  const mesh = source && withPlace(baseName(first.name), () => buildMesh(source));

  const spec =
    values && withPlace(baseName(values.name), () => coefficient(values, mesh, choices, notices));
  if (spec && mask) spec.mask = mask.name;
  if (!spec) notices.push('No permeability came with the mesh, so it is 1 everywhere.');
  const scene: Scene = {
    version: 1,
    title: baseName(first.name).replace(/\.gz$/i, ''),
    mesh: spec && !mesh ? gridUnder(first, spec, choices.size, notices) : { file: first.name },
    permeability: spec ?? 1,
    boundary: mesh ? boundaryAcross(mesh) : ACROSS_X,
  };
  if (porosity) scene.porosity = porositySpec(porosity, spec, notices);
  if (roles.renamed) {
    scene.files = roles.renamed;
    const kept = Object.keys(roles.renamed).join(', ');
    notices.push(`The files are parts of one Triangle mesh, and are kept in the scene as ${kept}.`);
  }
  return { scene, notices, mesh };
}

/** The grids that the values could fill, if they are a list that does not say. */
export function gridGuesses({ mesh, values }: Roles): GridGuess[] {
  const raster = values?.raster;
  if (!values || !raster || raster.counts || mesh?.mesh?.grid) return [];
  const [array] = [...permeabilityArrays(values.arrays), ...values.arrays];
  return guessGrids(array.values, raster.lineLength);
}

function coefficient(
  file: NamedFile,
  mesh: Mesh | undefined,
  choices: ImportChoices,
  notices: string[],
): FileCoefficient {
  const { arrays, raster } = file;
  const spec: FileCoefficient = { file: file.name };
  if (choices.field) spec.field = choices.field;
  else if (arrays.length > 1 && permeabilityArrays(arrays).length === 0) {
    spec.field = arrays[0].name;
    notices.push(
      `No field is named like a permeability, so the first, "${spec.field}", was taken.`,
    );
  }
  const [array] = chooseArrays(file, 'permeability', spec.field);

  const isList = raster && !raster.counts && !mesh?.grid;
  if (isList && choices.grid) spec.grid = choices.grid;
  else if (isList && array.values.length !== mesh?.cellCount) {
    const [{ grid, components, evident }] = gridGuesses({ all: [file], values: file });
    spec.grid = grid;
    notices.push(
      `The file does not give its grid. Its ${formatCount(product(grid))} ` +
        `${components === 3 ? 'sets of kx, ky, kz' : 'values'} were laid out as ${grid.join(' × ')}, ` +
        (evident ? 'as their pattern suggests.' : 'which is only a guess.'),
    );
  }
  if (choices.layer) spec.layer = choices.layer;
  if (isList && (choices.northFirst ?? isBareModflow(file))) {
    spec.flip = ['y'];
    if (!choices.northFirst)
      notices.push("As in MODFLOW, the file's first row is put in the north.");
  }
  // SPE10 lists its layers from the top down.
  if (raster?.lineLength && spec.grid?.join() === SPE10.counts.join()) {
    spec.flip = [...(spec.flip ?? []), 'z'];
  }
  const log = choices.log ?? (looksLogarithmic(array, raster?.noData) ? 'ln' : 'none');
  if (log !== 'none') spec.log = log;
  if (log !== 'none' && !choices.log) {
    notices.push('Many values are negative, so they were read as natural logarithms.');
  }
  return spec;
}

/** An array without its control record is told from any other list by its name alone. */
function isBareModflow({ name, raster }: NamedFile): boolean {
  return raster?.lineLength !== undefined && /\.ref(\.gz)?$/i.test(name);
}

/** A few negative values are mistakes, and large ones are flags for missing data. */
function looksLogarithmic({ values }: DataArray, noData?: number): boolean {
  let negative = 0;
  for (const value of values) {
    if (value === noData) continue;
    if (Math.abs(value) > 50) return false;
    if (value < 0) negative++;
  }
  return negative > 4 && negative > 0.1 * values.length;
}

function porositySpec(
  file: NamedFile,
  like: FileCoefficient | undefined,
  notices: string[],
): FileCoefficient {
  const [{ name, values }] = porosityArrays(file.arrays);
  const spec: FileCoefficient = { file: file.name, field: name };
  if (like?.grid) spec.grid = like.grid;
  if (like?.flip) spec.flip = like.flip;
  if (like?.layer) spec.layer = like.layer;
  if (values.some((value) => value > 1)) {
    spec.scale = 0.01;
    notices.push('The porosity exceeds 1, so it was read as a percentage.');
  }
  return spec;
}
