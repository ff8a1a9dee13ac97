import { InputError } from '../../../../core/errors.ts';
import { formatCount } from '../../../../core/format.ts';
import { permeabilityArrays } from '../../../../formats/arrays.ts';
import { SceneBuilder } from '../../../../scene/builder.ts';
import { describeFile, descriptionRows } from '../../../../scene/imports/describe.ts';
import { inFile, SceneFiles } from '../../../../scene/imports/files.ts';
import { readFractureFile } from '../../../../scene/imports/fracture-file.ts';
import { fractureTables } from '../../../../scene/imports/fracture-scene.ts';
import {
  gridGuesses,
  type ImportChoices,
  sceneFromFiles,
} from '../../../../scene/imports/from-files.ts';
import { kindOfFile } from '../../../../scene/imports/kinds.ts';
import { assignRoles, type Roles } from '../../../../scene/imports/roles.ts';
import { readScene } from '../../../../scene/parse.ts';
import { drawPicture, picturedPart } from './picture.ts';
import type { OpenQuestions, Reading } from './protocol.ts';
import { Shelf } from './shelf.ts';

/** Works out what some files amount to. Each is parsed once, however the choices change. */
export class Reader {
  private readonly names: string[];
  private readonly shelf: Shelf;
  private readonly files: SceneFiles;

  /** `spare` files are used only where a given file names them. */
  constructor(given: File[], spare: File[], onProgress: (fraction: number) => void) {
    this.names = [...new Set(given.map(({ name }) => name))];
    this.shelf = new Shelf([...given, ...spare]);
    this.files = new SceneFiles((name) => this.shelf.load(name));
    this.files.onProgress = (_, fraction) => onProgress(fraction);
  }

  /** What was understood before a fault is kept beside it. */
  async read(choices: ImportChoices): Promise<Reading> {
    let reading: Reading = {};
    try {
      for await (const more of this.steps(choices)) reading = { ...reading, ...more };
      return reading;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const missing = this.shelf.missingIn(error);
      return { ...reading, ...(missing ? { missing: [missing] } : { fault: error.message }) };
    }
  }

  /** The files that the last scene needs, by the names that it calls them. */
  usedFiles(): Map<string, Uint8Array> {
    return this.shelf.used;
  }

  private async *steps(choices: ImportChoices): AsyncGenerator<Reading> {
    const scenes: string[] = [];
    for (const name of this.names) {
      if (kindOfFile(name, await this.shelf.load(name)) === 'scene') scenes.push(name);
    }
    if (scenes.length > 1) {
      throw new InputError(`${scenes[0]} and ${scenes[1]} are both scenes. Open one at a time.`);
    }
    if (scenes.length === 1) return yield await this.readSceneFile(scenes[0]);

    const tables = await fractureTables(this.names, this.files);
    const others = this.names.filter((name) => !tables.includes(name));
    const roles = others.length > 0 ? await assignRoles(others, this.files) : { all: [] };
    const descriptions = roles.all.map((file) => ({
      name: file.name,
      rows: descriptionRows(describeFile(file)),
    }));
    for (const name of tables) {
      const { shapes } = await readFractureFile(name, this.files);
      const kind = shapes[0][0].length === 2 ? 'line' : 'polygon';
      descriptions.push({
        name,
        rows: [
          ['Fractures', `${formatCount(shapes.length)} ${kind}${shapes.length > 1 ? 's' : ''}`],
        ],
      });
    }
    yield { descriptions, questions: questionsOf(roles) };
    const { scene, notices } = await sceneFromFiles(this.names, this.files, choices);
    yield { scene, notices };
    if (others.length === 0) return;
    const part = picturedPart(scene);
    const built = await new SceneBuilder(this.files).build(part.scene);
    // Counts of cells are those of the picture, unless that is of the whole scene.
    const own = part.scene === scene ? built.notices : roles.all.flatMap((file) => file.notices);
    yield { notices: [...notices, ...own], picture: drawPicture(built, part.layer) };
  }

  private async readSceneFile(name: string): Promise<Reading> {
    const bytes = await this.shelf.load(name);
    const scene = await inFile(name, () => readScene(bytes));
    this.shelf.used.clear();
    this.files.embed(scene.files);
    const missing = new Set<string>();
    const { mesh, permeability, porosity, source, coefficients } = scene;
    for (const { file, isPicture } of namedFiles([
      mesh,
      permeability,
      porosity,
      source,
      coefficients,
    ])) {
      // Reading a file shows which others it leads to.
      await (isPicture ? this.files.bytes(file) : this.files.read(file)).catch((error: unknown) => {
        const absent = this.shelf.missingIn(error);
        if (!absent) throw error;
        missing.add(absent);
      });
    }
    for (const { file } of namedFiles(scene.fractures)) {
      await this.files
        .bytes(file)
        .catch((error: unknown) => missing.add(this.shelf.missingIn(error) ?? file));
    }
    return { scene, isSceneFile: true, missing: [...missing] };
  }
}

function questionsOf(roles: Roles): OpenQuestions {
  const { arrays = [], raster } = roles.values ?? roles.mesh ?? {};
  return {
    guesses: gridGuesses(roles),
    counts: raster?.counts,
    fields: arrays.map(({ name }) => name),
    hasNamedPermeability: permeabilityArrays(arrays).length > 0,
  };
}

function* namedFiles(part: unknown, key = ''): Generator<{ file: string; isPicture: boolean }> {
  if (typeof part !== 'object' || part === null) return;
  for (const [name, value] of Object.entries(part)) {
    const isFile = (name === 'file' || name === 'mask') && key !== 'regions';
    if (isFile && typeof value === 'string') yield { file: value, isPicture: key === 'picture' };
    else yield* namedFiles(value, name);
  }
}
