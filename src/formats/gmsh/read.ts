import { InputError } from '../../core/errors.ts';
import type { ElementList } from '../../mesh/types.ts';
import type { DataArray, Dataset, ReadContext } from '../dataset.ts';
import { checkLimit, MAX_ELEMENTS, MAX_GROUPS, MAX_VALUES } from '../limits.ts';
import { STRAIGHTENED, TagIndex } from '../mesh-collector.ts';
import { findText, quote } from '../text.ts';
import { GmshModel } from './model.ts';
import { GmshStream } from './stream.ts';
import { readElements2, readNodes2 } from './version2.ts';
import { readElements4, readEntities4, readNodes4 } from './version4.ts';

/** Values by element tag, as an $ElementData section lists them. */
interface ElementData extends DataArray {
  readonly tags: Float64Array;
}

/** Reads MSH 2 and 4.1, as text or binary ("File formats" in the Gmsh reference manual). */
export function readGmsh(bytes: Uint8Array, { notices, onProgress }: ReadContext): Dataset {
  const stream = new GmshStream(bytes, { onProgress });
  const model = new GmshModel(stream);
  const data: ElementData[] = [];
  let version = 0;
  const sections = new Map<string, () => unknown>([
    ['meshformat', () => (version = readFormat(stream))],
    ['physicalnames', () => readNames(stream, model)],
    ['entities', () => readEntities4(stream, model)],
    ['partitionedentities', () => readEntities4(stream, model, true)],
    ['nodes', () => (version < 4 ? readNodes2 : readNodes4)(stream, model)],
    ['elements', () => (version < 4 ? readElements2 : readElements4)(stream, model)],
    ['elementdata', () => data.push(readElementData(stream))],
  ]);

  while (stream.hasMore()) {
    const heading = stream.word('a section');
    if (!heading.startsWith('$')) continue;
    const end = `$End${heading.slice(1)}`;
    const read = sections.get(heading.slice(1).toLowerCase());
    if (read) read();
    else skipTo(stream, end);
    const found = stream.word(quote(end));
    if (found.toLowerCase() !== end.toLowerCase()) {
      throw stream.fault(`expected ${quote(end)}, but found ${quote(found)}.`);
    }
  }
  if (model.elements.count === 0) throw stream.fault('the file ends without any elements.');
  if (model.straightened) notices.push(STRAIGHTENED);
  const { mesh } = model.elements.finish(model.coordinates);
  const format = `Gmsh ${version} ${stream.binary ? 'binary' : 'ASCII'}`;
  return { format, mesh, arrays: cellArrays(data, mesh.cells) };
}

function readFormat(stream: GmshStream): number {
  const version = stream.number('a version');
  if (Math.floor(version) !== 2 && version !== 4.1) {
    throw new InputError(`Gmsh format ${version} is not supported. Save the mesh as 4.1 or 2.2.`);
  }
  const binary = stream.integer('0 or 1') !== 0;
  const dataSize = stream.integer('the data size');
  if (!binary) return version;
  if (dataSize !== 8 && (dataSize !== 4 || version < 4)) {
    throw stream.fault(`a data size of ${dataSize} is not supported.`);
  }
  stream.binary = true;
  stream.sizeBytes = version < 4 ? 4 : dataSize;
  stream.beginData();
  stream.littleEndian = stream.int('the byte order') === 1;
  return version;
}

function readNames(stream: GmshStream, { elements }: GmshModel): void {
  for (let left = stream.count('names', MAX_GROUPS); left > 0; left--) {
    const dimension = stream.integer('a dimension');
    const group = stream.integer('a physical group');
    elements.nameGroup(dimension, group, readString(stream));
  }
}

function readString(stream: GmshStream): string {
  stream.hasMore();
  return stream.restOfLine().replace(/^"(.*)"$/, '$1');
}

function readElementData(stream: GmshStream): ElementData {
  const readList = <T>(read: () => T): T[] =>
    Array.from({ length: stream.count('tags', MAX_GROUPS) }, read);
  const [name = 'data'] = readList(() => readString(stream));
  readList(() => stream.number('a time'));
  const [, components = 1, count = 0] = readList(() => stream.integer('a whole number'));
  if (components < 1) throw stream.fault(`${quote(name)} has no components.`);
  const tags = new Float64Array(stream.checkCount(count, 'elements', MAX_ELEMENTS));
  const values = new Float64Array(stream.checkCount(components * count, 'values', MAX_VALUES));
  stream.beginData();
  for (let item = 0; item < count; item++) {
    tags[item] = stream.int('an element number');
    for (let k = 0; k < components; k++) values[components * item + k] = stream.real('a value');
  }
  return { name, components, values, tags };
}

function skipTo(stream: GmshStream, end: string): void {
  const at = findText(stream.bytes, end, stream.at);
  if (at < 0) throw stream.fault(`the file is cut off before ${quote(end)}.`);
  for (; stream.at < at; stream.at++) if (stream.bytes[stream.at] === 10) stream.line++;
}

/** The data that may cover the cells, in their order; NaN for a cell that has none. */
function cellArrays(data: readonly ElementData[], { shapes, labels }: ElementList): DataArray[] {
  if (data.length === 0 || !labels) return [];
  const total = data.reduce((sum, { components }) => sum + components * shapes.length, 0);
  checkLimit(total, MAX_VALUES, 'values');
  const cellIndex = new TagIndex(shapes.length);
  for (let cell = 0; cell < shapes.length; cell++) cellIndex.set(labels[cell], cell);
  return data.map(({ name, components, values, tags }) => {
    const ordered = new Float64Array(components * shapes.length).fill(NaN);
    tags.forEach((tag, item) => {
      const cell = cellIndex.get(tag);
      for (let k = 0; cell >= 0 && k < components; k++) {
        ordered[components * cell + k] = values[components * item + k];
      }
    });
    return { name, components, values: ordered };
  });
}
