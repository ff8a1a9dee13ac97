import { InputError } from '../../core/errors.ts';
import { permeabilityArrays, porosityArrays } from '../../formats/arrays.ts';
import { baseName, type ReadFile, type SceneFiles } from './files.ts';

export interface NamedFile extends ReadFile {
  readonly name: string;
}

/** What each of several files gives to a scene. One file may have several roles. */
export interface Roles {
  readonly all: readonly NamedFile[];
  readonly mesh?: NamedFile;
  readonly values?: NamedFile;
  readonly porosity?: NamedFile;
  readonly mask?: NamedFile;
}

export async function assignRoles(names: readonly string[], files: SceneFiles): Promise<Roles> {
  const all = await readIndependent(names, files);
  const only = (role: string, found: NamedFile[]): NamedFile | undefined => {
    if (found.length < 2) return found[0];
    const [first, second] = found.map(({ name }) => baseName(name));
    throw new InputError(`${first} and ${second} both hold ${role}. Open one of them at a time.`);
  };
  const mesh = only(
    'a mesh',
    all.filter((file) => file.mesh ?? file.outline),
  );
  const porosity = all.find(({ arrays }) => porosityArrays(arrays).length > 0);
  const mask = all.find((file) => file !== mesh && file.raster?.active);
  const hasValues = ({ arrays }: NamedFile): boolean =>
    arrays.some((array) => array.name !== 'ACTNUM' && porosityArrays([array]).length === 0);
  const values =
    only(
      'values',
      all.filter((file) => file !== mesh && hasValues(file)),
    ) ?? (mesh && permeabilityArrays(mesh.arrays).length > 0 ? mesh : mask);
  return { all, mesh, values, porosity, mask: mask === values ? undefined : mask };
}

/** Leaves out the files that another one leads to, which may make no sense by themselves. */
async function readIndependent(names: readonly string[], files: SceneFiles): Promise<NamedFile[]> {
  const read: NamedFile[] = [];
  const failures = new Map<string, unknown>();
  const isCovered = (name: string): boolean =>
    read.some(
      (other) => other.name !== name && other.companions.map(baseName).includes(baseName(name)),
    );
  for (const name of names) {
    if (isCovered(name)) continue;
    await files.read(name).then(
      (file) => read.push({ ...file, name }),
      (error: unknown) => failures.set(name, error),
    );
  }
  for (const [name, error] of failures) if (!isCovered(name)) throw error;
  return read.filter(({ name }) => !isCovered(name));
}
