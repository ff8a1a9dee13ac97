import { InputError, messageOf } from '../core/errors.ts';

// Not imported, so that the library, which loads this module in Node alone, bundles for browsers.
const { readFile, stat, writeFile } = process.getBuiltinModule('node:fs/promises');
const { resolve } = process.getBuiltinModule('node:path');

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  ERR_FS_FILE_TOO_LARGE: 'it is over the limit of 2 GiB',
};

function refusal(action: string, path: string, error: unknown): InputError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new InputError(`cannot ${action} ${path}: ${cause}.`);
}

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    // A device such as /dev/zero would be read without end.
    if ((await stat(path)).isCharacterDevice()) throw new Error('it is a device');
    const { buffer, byteOffset, byteLength } = await readFile(path);
    return new Uint8Array(buffer, byteOffset, byteLength);
  } catch (error) {
    throw refusal('read', path, error);
  }
}

export async function writeBytes(path: string, content: Uint8Array | string): Promise<void> {
  try {
    await writeFile(path, content);
  } catch (error) {
    throw refusal('write', path, error);
  }
}

/** Reads the files that a scene in `folder` names. Windows separators work everywhere. */
export function folderLoader(folder: string): (name: string) => Promise<Uint8Array> {
  return (name) => readBytes(resolve(folder, name.replaceAll('\\', '/')));
}
