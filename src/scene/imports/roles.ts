import { InputError } from '../../core/errors.ts';
import { permeabilityArrays, porosityArrays } from '../../formats/arrays.ts';
import { encodeBase64 } from '../../formats/base64.ts';
import { MissingTrianglePart } from '../../formats/signatures.ts';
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
  /** Files that were given new names to find each other by, and so must travel in the scene. */
  readonly renamed?: Record<string, string>;
}

export async function assignRoles(names: readonly string[], files: SceneFiles): Promise<Roles> {
  // Parts that an earlier call has renamed would pass for companions.
  let { all, failures } = await readIndependent(names, files.embed());
  const renamed = await renameTriangleParts(failures, files);
  if (renamed) {
    const others = names.filter((name) => !(failures.get(name) instanceof MissingTrianglePart));
    const parts = Object.keys(renamed);
    ({ all, failures } = await readIndependent([...parts, ...others], files.embed(renamed)));
  }
  for (const error of failures.values()) throw error;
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
  return { all, mesh, values, porosity, mask: mask === values ? undefined : mask, renamed };
}

/** If the files that failed are the parts of one Triangle mesh, those under one name, in base64. */
async function renameTriangleParts(
  failures: ReadonlyMap<string, unknown>,
  files: SceneFiles,
): Promise<Record<string, string> | undefined> {
  const parts = new Map<string, string>();
  for (const [name, error] of failures) {
    if (!(error instanceof MissingTrianglePart) || parts.has(error.kind)) return undefined;
    parts.set(error.kind, name);
  }
  const elements = parts.get('ele');
  if (!elements || !parts.has('node')) return undefined;
  const stem = baseName(elements).replace(/(\.ele)?(\.[^.]*)?(\.gz)?$/i, '');
  const renamed: Record<string, string> = {};
  for (const [kind, name] of parts)
    renamed[`${stem}.${kind}`] = encodeBase64(await files.bytes(name));
  return renamed;
}

/** Leaves out the files that another one leads to, which may make no sense by themselves. */
async function readIndependent(
  names: readonly string[],
  files: SceneFiles,
): Promise<{ all: NamedFile[]; failures: Map<string, unknown> }> {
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
  for (const name of failures.keys()) if (isCovered(name)) failures.delete(name);
  return { all: read.filter(({ name }) => !isCovered(name)), failures };
}
