import { InputError } from '../../../../core/errors.ts';
import { checkFileSize } from '../../../../formats/limits.ts';
import { baseName, inFile } from '../../../../scene/imports/files.ts';

/** The files that the user gave. A page sees no folders, so they are matched by their last names. */
export class Shelf {
  /** What has been asked for and found, by the name that it was asked for under. */
  readonly used = new Map<string, Uint8Array>();
  private readonly files: readonly File[];
  private lastMissing = '';

  /** Of two files with one name, the earlier is taken. */
  constructor(files: readonly File[]) {
    this.files = files;
  }

  async load(path: string): Promise<Uint8Array> {
    const name = baseName(path);
    const folded = (text: string): string => text.normalize().toLowerCase();
    const file =
      this.files.find((own) => own.name === name) ??
      this.files.find((own) => folded(own.name) === folded(name));
    if (!file) throw new InputError(notGiven((this.lastMissing = name)));
    const bytes = this.used.get(path) ?? (await inFile(name, () => readFile(file)));
    this.used.set(path, bytes);
    return bytes;
  }

  /** The file whose absence caused this error, if that is what did. */
  missingIn(error: unknown): string | undefined {
    const lacks = error instanceof InputError && error.message.endsWith(notGiven(this.lastMissing));
    return lacks ? this.lastMissing : undefined;
  }
}

function notGiven(name: string): string {
  return `the file "${name}" was not given.`;
}

async function readFile(file: File): Promise<Uint8Array> {
  checkFileSize(file.size);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new InputError('it cannot be read. It may be a folder, or have changed meanwhile.');
  }
}
