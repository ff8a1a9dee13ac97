import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format.ts';
import { type Dataset, product, type ReadContext } from '../dataset.ts';
import { MAX_VALUES } from '../limits.ts';
import { parseNumber } from '../numbers.ts';
import { Scanner } from '../scanner.ts';
import { encodeText, quote, toUtf8 } from '../text.ts';
import { Deck } from './deck.ts';
import { gridMesh } from './geometry.ts';
import { readRecord, readRecords } from './records.ts';

const GEOMETRY = /^(COORD|ZCORN|D[XYZ]V?|TOPS)$/;
const PROPERTY = /^(PERM[XYZ]|PORO|ACTNUM|(SAT|FIP|FLUX|EQL|PVT)NUM|FACIES)$/;
const OPERATION = /^(COPY|MULTIPLY|EQUALS|ADD)$/;
const CONTROL = /^(DIMENS|SPECGRID|BOX|ENDBOX|INCLUDE)$/;
/** Without them the grid would be another one. */
const REFUSED = /^(RADIAL|SPIDER|CARFIN|RADFIN4?|GDFILE|IMPORT|DUALPORO)$/;
/** Lists of records, whose items look like keywords. */
const SKIPPED_LISTS =
  /^(OPERATER?|(MULTI|EQUAL|COPY|ADD)REG|COPYBOX|M(IN|AX)VALUE|FAULTS|MULTFLT|NNC|MULTREG[TP])$/;
const HARMLESS =
  /^(RUNSPEC|GRID|(NO)?ECHO|INIT|METRIC|FIELD|NEWTRAN|GRIDFILE|GRIDUNIT|MAPUNITS|RPTGRID|TITLE)$/;
/** Nothing after these bears on the grid or its rock. */
const LAST = /^(END|PROPS|SOLUTION|SUMMARY|SCHEDULE)$/;
const MAX_INCLUDES = 200;

interface Reading {
  readonly deck: Deck;
  readonly context: ReadContext;
  readonly ignored: Set<string>;
  includes: number;
}

/** Reads the grid section of an Eclipse deck, a GRDECL file, or an include file of arrays. */
export async function readEclipse(bytes: Uint8Array, context: ReadContext): Promise<Dataset> {
  const deck = new Deck();
  const ignored = new Set<string>();
  await readKeywords(bytes, { deck, context, ignored, includes: 0 }, []);
  if (ignored.size > 0) {
    const names = [...ignored].slice(0, 30).join(', ');
    context.notices.push(`these keywords are not supported, and were ignored: ${names}.`);
  }

  const arrays = [...deck.arrays.values()].filter(({ name }) => !GEOMETRY.test(name));
  // The size of the grid may have come after an array, or not at all.
  for (const { name, values } of deck.counts ? deck.arrays.values() : arrays) {
    const wanted = deck.lengthOf(name) ?? arrays[0].values.length;
    if (values.length === wanted || name === 'TOPS') continue;
    throw new InputError(
      `${name} has ${formatCount(values.length)} values, but ${formatCount(wanted)} are needed.`,
    );
  }
  const mesh = gridMesh(deck, context.notices);
  if (!mesh && arrays.length === 0) throw new InputError('the file has no grid and no arrays.');
  const kind = !mesh ? 'arrays' : deck.arrays.has('ZCORN') ? 'corner-point grid' : 'block grid';
  const raster = { counts: deck.counts, active: deck.arrays.get('ACTNUM')?.values };
  return { format: `Eclipse ${kind}`, mesh, raster: { ...raster, flip: ['z'] }, arrays };
}

/** `parents` are the files whose INCLUDE led here. */
async function readKeywords(bytes: Uint8Array, reading: Reading, parents: string[]): Promise<void> {
  const { deck, context, ignored } = reading;
  const onProgress = parents.length === 0 ? context.onProgress : undefined;
  const scanner = new Scanner(bytes, { comment: '--', punctuation: '/', onProgress });
  // Titles, and the data of keywords that are ignored, are passed over line by line.
  let skipping = true;
  while (scanner.hasMore()) {
    const keyword = scanner.word('a keyword').toUpperCase();
    const isArray = GEOMETRY.test(keyword) || PROPERTY.test(keyword);
    const known = isArray || OPERATION.test(keyword) || CONTROL.test(keyword);
    const alone = !scanner.lineHasMore();
    if (!known || (skipping && !alone && !/^[-+.\d']/.test(scanner.peek()))) {
      const isKeyword = /^[A-Z][A-Z0-9_+-]{0,15}$/.test(keyword);
      if (!isKeyword && !skipping && /^[-+.\d]/.test(keyword)) {
        throw scanner.fault(
          `expected a keyword, but found ${quote(keyword)} after the closing "/".`,
        );
      }
      if (isKeyword && (alone || !skipping)) {
        if (alone && LAST.test(keyword)) return;
        if (REFUSED.test(keyword)) throw scanner.fault(`${keyword} is not supported.`);
        if (!HARMLESS.test(keyword)) ignored.add(keyword);
        if (SKIPPED_LISTS.test(keyword)) Array.from(readRecords(scanner));
        if (keyword === 'TITLE') scanner.hasMore();
      }
      if (!SKIPPED_LISTS.test(keyword)) scanner.skipLine();
      skipping = true;
      continue;
    }
    skipping = false;
    if (isArray) deck.readArray(scanner, keyword);
    else if (OPERATION.test(keyword)) operate(scanner, reading, keyword);
    else if (keyword === 'BOX') deck.box = deck.boxOf(scanner, readRecord(scanner));
    else if (keyword === 'ENDBOX') deck.box = undefined;
    else if (keyword === 'INCLUDE') await include(scanner, reading, parents);
    else deck.counts = readCounts(scanner, deck);
  }
}

function readCounts(scanner: Scanner, deck: Deck): number[] {
  const place = scanner.place();
  const items = readRecord(scanner);
  const counts = [0, 1, 2].map((axis) => Number(items[axis] ?? 1));
  const fault = (message: string): InputError => new InputError(`${place}: ${message}`);
  if (!counts.every((count) => Number.isInteger(count) && count > 0)) {
    throw fault('the size of the grid must be three positive whole numbers.');
  }
  if (items[4]?.toUpperCase().startsWith('T')) throw fault('radial grids are not supported.');
  if (deck.counts && deck.counts.join() !== counts.join()) {
    throw fault(`the grid was already given as ${deck.counts.join(' × ')}.`);
  }
  scanner.checkLimit(product(counts), MAX_VALUES, 'values');
  return counts;
}

function operate(scanner: Scanner, { deck, ignored }: Reading, operation: string): void {
  // A record that gives no box keeps that of the record before it.
  let { box } = deck;
  for (const [first = '', second = '', ...bounds] of readRecords(scanner)) {
    box = deck.boxOf(scanner, bounds, box);
    const target = (operation === 'COPY' ? second : first).toUpperCase();
    if (!/^[A-Z]/.test(target)) throw scanner.fault(`${operation} lacks the name of an array.`);
    if (!PROPERTY.test(target) && !/^(D[XYZ]|TOPS)$/.test(target)) {
      ignored.add(target.slice(0, 16));
    } else if (operation === 'COPY') {
      const source = deck.require(scanner, first.toUpperCase());
      deck.update(scanner, target, box, (_, cell) => source[cell]);
    } else {
      const value = parseNumber(encodeText(second), 0, second.length);
      if (Number.isNaN(value)) throw scanner.fault(`${quote(second)} is not a number.`);
      if (operation !== 'EQUALS') deck.require(scanner, target);
      deck.update(scanner, target, box, (old) =>
        operation === 'EQUALS' ? value : operation === 'ADD' ? old + value : old * value,
      );
    }
  }
}

async function include(scanner: Scanner, reading: Reading, parents: string[]): Promise<void> {
  const [path] = readRecord(scanner);
  if (!path) throw scanner.fault('INCLUDE names no file.');
  if (parents.includes(path)) throw scanner.fault(`${quote(path)} includes itself.`);
  scanner.checkLimit(++reading.includes, MAX_INCLUDES, 'included files');
  const bytes = await reading.context.companion(path.replaceAll('\\', '/'));
  try {
    await readKeywords(await toUtf8(bytes, []), reading, [...parents, path]);
  } catch (error) {
    if (error instanceof InputError) error.message = `${path}: ${error.message}`;
    throw error;
  }
}
