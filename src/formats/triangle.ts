import { InputError, withPlace } from '../core/errors.ts';
import { SEGMENT, TETRAHEDRON, TRIANGLE } from '../mesh/shapes.ts';
import type { DataArray, Dataset, Outline, ReadContext } from './dataset.ts';
import { MAX_COLUMNS, MAX_ELEMENTS, MAX_NODES } from './limits.ts';
import { MeshCollector, STRAIGHTENED, TagIndex } from './mesh-collector.ts';
import { Scanner } from './scanner.ts';
import { MissingTrianglePart, triangleKind } from './signatures.ts';
import { byteText, toUtf8 } from './text.ts';

interface Nodes {
  readonly dimension: number;
  readonly coordinates: Float64Array;
  readonly markers: Float64Array;
  readonly index: TagIndex;
}

interface Segment {
  readonly ends: [number, number];
  readonly marker: number;
}

/**
 * Reads the files of Shewchuk's Triangle. A .poly with its own vertices is a domain to mesh. Any
 * other file leads to the .node, .ele and .poly that share its name.
 */
export async function readTriangle(bytes: Uint8Array, context: ReadContext): Promise<Dataset> {
  const { name, notices, onProgress } = context;
  const kind = triangleKind(byteText(bytes, 0, 1 << 16), bytes, name);
  const stem = name.replace(/\.[^.]*(\.gz)?$/i, '');
  const packed = /\.gz$/i.test(name) ? '.gz' : '';
  const read = async <T>(part: string, parse: (scanner: Scanner) => T): Promise<T> => {
    const scan = (text: Uint8Array): T => parse(new Scanner(text, { comment: '#', onProgress }));
    if (part === kind) return scan(bytes);
    const file = `${stem}.${/\.[A-Z]+$/.test(name) ? part.toUpperCase() : part}${packed}`;
    const text = await context.companion(file).catch((error: unknown) => {
      throw kind && error instanceof InputError
        ? new MissingTrianglePart(error.message, kind)
        : error;
    });
    const decoded = await toUtf8(text, []);
    return withPlace(file, () => scan(decoded));
  };

  if (kind === 'poly') {
    const outline = await read('poly', (scanner) => {
      const own = readNodes(scanner);
      return own.markers.length > 0 ? readOutline(scanner, own) : undefined;
    });
    if (outline) return { format: 'Triangle outline', outline, arrays: [] };
  }
  const nodes = await read('node', readNodes);
  const readPoly = <T>(rest: (scanner: Scanner, nodes: Nodes) => T): Promise<T | undefined> =>
    read('poly', (scanner) =>
      readNodes(scanner).markers.length === 0 ? rest(scanner, nodes) : undefined,
    );
  const collector = new MeshCollector();
  const elements = read('ele', (scanner) => readElements(scanner, nodes, collector, notices));
  const cells = await (kind === 'poly' ? optional(elements) : elements);
  if (!cells)
    return { format: 'Triangle outline', outline: await readPoly(readOutline), arrays: [] };

  if (nodes.dimension === 2) {
    const segments = (await optional(readPoly(readSegments))) ?? markedEdges(cells.corners, nodes);
    segments.forEach(({ ends, marker }, k) => {
      const element = collector.add(SEGMENT, ends, k + 1);
      if (marker !== 0) collector.tag(element, marker);
    });
  }
  const { mesh } = collector.finish(nodes.coordinates);
  return { format: 'Triangle mesh', mesh, arrays: cells.arrays };
}

function optional<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error: unknown) => {
    if (error instanceof MissingTrianglePart) return undefined;
    throw error;
  });
}

function optionalInteger(scanner: Scanner, fallback: number): number {
  return scanner.lineHasMore() ? scanner.integer('a whole number') : fallback;
}

function readNodes(scanner: Scanner): Nodes {
  const count = scanner.count('nodes', MAX_NODES);
  const dimension = optionalInteger(scanner, 2);
  const attributes = scanner.checkCount(optionalInteger(scanner, 0), 'attributes', MAX_COLUMNS);
  const marked = optionalInteger(scanner, 0) > 0;
  if (dimension !== 2 && dimension !== 3) throw scanner.fault('the dimension must be 2 or 3.');
  const coordinates = new Float64Array(3 * count);
  const markers = new Float64Array(count);
  const index = new TagIndex(count);
  for (let node = 0; node < count; node++) {
    const tag = scanner.integer('a node number');
    if (index.get(tag) >= 0) throw scanner.fault(`node ${tag} is defined twice.`);
    index.set(tag, node);
    for (let k = 0; k < dimension; k++) coordinates[3 * node + k] = scanner.finite('a coordinate');
    for (let k = 0; k < attributes && scanner.lineHasMore(); k++) scanner.number('an attribute');
    if (marked) markers[node] = optionalInteger(scanner, 0);
    scanner.skipLine();
  }
  return { dimension, coordinates, markers, index };
}

function readNode(scanner: Scanner, { index }: Nodes, owner: string, label: number): number {
  const tag = scanner.integer('a node number');
  const node = index.get(tag);
  if (node < 0) throw scanner.fault(`${owner} ${label} uses node ${tag}, which is missing.`);
  return node;
}

/** A first attribute that is a whole number names the cell's region. */
function readElements(
  scanner: Scanner,
  nodes: Nodes,
  collector: MeshCollector,
  notices: string[],
): { corners: Int32Array; arrays: DataArray[] } {
  const count = scanner.count('elements', MAX_ELEMENTS);
  const size = nodes.dimension + 1;
  const nodeCount = optionalInteger(scanner, size);
  const attributes = scanner.checkCount(optionalInteger(scanner, 0), 'attributes', MAX_COLUMNS);
  if (nodeCount === (size * (size + 1)) / 2) notices.push(STRAIGHTENED);
  else if (nodeCount !== size)
    throw scanner.fault(`cells of ${nodeCount} nodes are not supported.`);
  scanner.checkCount(count * attributes, 'attributes', MAX_ELEMENTS);

  const corners = new Int32Array(size * count);
  const arrays = Array.from({ length: attributes }, (_, k) => ({
    name: `attribute${k + 1}`,
    components: 1,
    values: new Float64Array(count),
  }));
  for (let cell = 0; cell < count; cell++) {
    const label = scanner.integer('an element number');
    for (let k = 0; k < nodeCount; k++) {
      const node = readNode(scanner, nodes, 'element', label);
      if (k < size) corners[size * cell + k] = node;
    }
    for (const { values } of arrays) values[cell] = scanner.number('an attribute');
    collector.add(size === 3 ? TRIANGLE : TETRAHEDRON, corners.subarray(size * cell), label);
    scanner.skipLine();
  }
  if (scanner.hasMore()) throw scanner.fault(`more follows the ${count} elements announced.`);
  const regions = arrays[0]?.values;
  if (regions?.every(Number.isInteger) && new Set(regions).size <= 1000) {
    regions.forEach((region, cell) => collector.tag(cell, region));
  }
  return { corners, arrays };
}

function readSegments(scanner: Scanner, nodes: Nodes): Segment[] {
  const count = scanner.count('segments', MAX_ELEMENTS);
  const marked = optionalInteger(scanner, 0) > 0;
  return Array.from({ length: count }, () => {
    const label = scanner.integer('a segment number');
    const [from, to] = [0, 1].map(() => readNode(scanner, nodes, 'segment', label));
    const marker = marked ? optionalInteger(scanner, 0) : 0;
    scanner.skipLine();
    return { ends: [from, to], marker };
  });
}

function readOutline(scanner: Scanner, nodes: Nodes): Outline {
  if (nodes.dimension !== 2) throw new InputError('only outlines in the plane can be meshed.');
  const segments = readSegments(scanner, nodes).map(({ ends: [from, to], marker }) => ({
    from,
    to,
    groups: marker === 0 ? [] : [String(marker)],
  }));
  const readSeeds = (things: string): Outline['regions'] =>
    Array.from({ length: scanner.hasMore() ? scanner.count(things, MAX_NODES) : 0 }, () => {
      const label = scanner.integer('a number');
      const at = [scanner.finite('a coordinate'), scanner.finite('a coordinate')] as const;
      const attribute = scanner.lineHasMore() ? scanner.number('an attribute') : NaN;
      scanner.skipLine();
      return { at, name: String(Number.isInteger(attribute) ? attribute : label) };
    });
  const { coordinates, markers } = nodes;
  return {
    points: Array.from(markers, (_, node) => [coordinates[3 * node], coordinates[3 * node + 1]]),
    segments,
    holes: readSeeds('holes').map(({ at }) => at),
    regions: readSeeds('regions'),
  };
}

/** Without a .poly, a boundary edge has the marker that both its ends have. */
function markedEdges(corners: Int32Array, { markers }: Nodes): Segment[] {
  const edges = new Map<number, Segment>();
  corners.forEach((from, k) => {
    const to = corners[k % 3 === 2 ? k - 2 : k + 1];
    if (markers[from] === 0 || markers[from] !== markers[to]) return;
    const key = Math.min(from, to) * markers.length + Math.max(from, to);
    if (!edges.delete(key)) edges.set(key, { ends: [from, to], marker: markers[from] });
  });
  return [...edges.values()];
}
