import { InputError } from '../../core/errors.ts';
import { decodeBase64 } from '../../formats/base64.ts';
import type { Dataset } from '../../formats/dataset.ts';

/** Rejects with an `InputError` when there is no such file. */
export type FileLoader = (name: string) => Promise<Uint8Array>;

/** Texts or bytes, by name. */
export type FileContents = Readonly<Record<string, string | Uint8Array>>;

export function memoryLoader(files: FileContents = {}): FileLoader {
  return async (name) => {
    if (!Object.hasOwn(files, name)) throw new InputError(`there is no file ${name}.`);
    const content = files[name];
    return typeof content === 'string' ? new TextEncoder().encode(content) : content;
  };
}

/** A file as it was understood, with what the user should know about that. */
export interface ReadFile extends Dataset {
  readonly notices: readonly string[];
  /** The other files that it led to. */
  readonly companions: readonly string[];
}

/** Files that stay parsed; the least recently used goes first. */
const CACHED_FILES = 8;

/** The files that a scene names. Each is parsed once, however often the scene is edited. */
export class SceneFiles {
  /** Hears how far the reading of a file has come. */
  onProgress?: (name: string, fraction: number) => void;
  private readonly loadFile: FileLoader;
  private embedded = new Map<string, string>();
  private readonly parsed = new Map<string, { file: Promise<ReadFile>; uses: Set<string> }>();

  constructor(loadFile: FileLoader) {
    this.loadFile = loadFile;
  }

  /** Sets the files that travel inside the scene, in base64. They are found before any other. */
  embed(files: Readonly<Record<string, string>> = {}): this {
    const next = new Map(Object.entries(files));
    for (const name of [...this.embedded.keys(), ...next.keys()]) {
      if (this.embedded.get(name) !== next.get(name)) this.forget(name);
    }
    this.embedded = next;
    return this;
  }

  /** Call when the content behind a name has changed. */
  forget(name: string): void {
    for (const [key, { uses }] of this.parsed) {
      if (uses.has(baseName(name))) this.parsed.delete(key);
    }
  }

  /** The file as it is stored, packed or not. */
  async bytes(name: string): Promise<Uint8Array> {
    const text = this.embedded.get(name);
    return text === undefined ? this.loadFile(name) : inFile(name, () => decodeBase64(text));
  }

  read(name: string): Promise<ReadFile> {
    let entry = this.parsed.get(name);
    if (!entry) {
      const uses = new Set([baseName(name)]);
      entry = { file: this.parse(name, uses), uses };
      entry.file.catch(() => this.parsed.delete(name));
    }
    this.parsed.delete(name);
    this.parsed.set(name, entry);
    for (const oldest of [...this.parsed.keys()].slice(0, -CACHED_FILES))
      this.parsed.delete(oldest);
    return entry.file;
  }

  private async parse(name: string, uses: Set<string>): Promise<ReadFile> {
    const { readDataset, unpack } = await import('../../formats/read.ts');
    const bytes = await this.bytes(name);
    const notices: string[] = [];
    const companions: string[] = [];
    const folder = name.slice(0, name.length - baseName(name).length);
    const dataset = await inFile(name, () =>
      readDataset(bytes, {
        name: baseName(name),
        notices,
        companion: async (path) => {
          uses.add(baseName(path));
          const full = path.startsWith('/') ? path : folder + path;
          const content = await this.bytes(full);
          companions.push(full);
          return unpack(content);
        },
        onProgress: (fraction) => this.onProgress?.(name, fraction),
      }),
    );
    return {
      ...dataset,
      companions,
      notices: notices.map((notice) => `${baseName(name)}: ${notice}`),
    };
  }
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** Runs `action`, and puts the file's name in front of any input error. */
export async function inFile<T>(name: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof InputError) error.message = `${baseName(name)}: ${error.message}`;
    throw error;
  }
}
