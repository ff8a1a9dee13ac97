import { InputError } from '../../core/errors.ts';
import { gather } from '../../linalg/vector.ts';
import type { DataArray, Dataset, ReadContext } from '../dataset.ts';
import { checkLimit, MAX_ELEMENTS, MAX_NODES } from '../limits.ts';
import { MeshCollector, STRAIGHTENED } from '../mesh-collector.ts';
import { quote } from '../text.ts';
import { CELL_TYPES, type CellType, VTK_POLYGON } from './cell-types.ts';
import { ArrayDecoder } from './data-arrays.ts';
import { scanElements, type XmlElement } from './xml.ts';

/** What meshio, OpenGeoSys, MFEM, Gmsh and Darcylab call the array of region numbers. */
const REGION_ARRAY = /^(gmsh:physical|materialids?|material|attribute|cellentityids|regions?)$/i;

/** Reads an unstructured grid ("XML file formats" in the VTK documentation). */
export function readVtu(bytes: Uint8Array, { notices, onProgress }: ReadContext): Dataset {
  const elements = scanElements(bytes);
  const root = elements.find(({ name }) => name === 'VTKFile');
  const type = root?.attributes.get('type') ?? '';
  if (!root || type !== 'UnstructuredGrid') {
    throw new InputError(`VTK files of type ${quote(type)} are not supported. Save it as .vtu.`);
  }
  const pieces = elements.filter(({ name }) => name === 'Piece');
  if (pieces.length !== 1) {
    throw new InputError(`the grid has ${pieces.length} pieces. Merge them into one.`);
  }
  const nodeCount = readCount(pieces[0], 'NumberOfPoints', MAX_NODES, 'nodes');
  const count = readCount(pieces[0], 'NumberOfCells', MAX_ELEMENTS, 'elements');

  const decoder = new ArrayDecoder(bytes, elements, root);
  const stored = elements.filter(({ name }) => name === 'DataArray');
  let done = 0;
  const decode = (array: XmlElement, length: number): Float64Array => {
    onProgress?.(done++ / stored.length);
    return decoder.decode(array, length);
  };
  const find = (parent: string, name?: string): XmlElement => {
    const found = stored.find(
      (array) => array.parent === parent && (!name || array.attributes.get('Name') === name),
    );
    if (!found) throw new InputError(`the array of ${name ?? 'points'} is missing.`);
    return found;
  };
  const coordinates = decode(find('Points'), 3 * nodeCount);
  const types = decode(find('Cells', 'types'), count);
  const offsets = decode(find('Cells', 'offsets'), count);
  const connectivity = decode(find('Cells', 'connectivity'), Math.max(offsets[count - 1] || 0, 0));
  const data = stored
    .filter(
      ({ parent, attributes }) => parent === 'CellData' && attributes.get('type') !== 'String',
    )
    .map((array): DataArray => {
      const components = readCount(array, 'NumberOfComponents', 1000, 'components') || 1;
      const name = array.attributes.get('Name') ?? 'data';
      return { name, components, values: decode(array, components * count) };
    });

  const collector = new MeshCollector();
  const regions = data.find(({ name, components }) => components === 1 && REGION_ARRAY.test(name));
  const corners = new Int32Array(8);
  let straightened = false;
  for (let cell = 0, first = 0; cell < count; first = offsets[cell++]) {
    const { shape, order } = cellType(types[cell], offsets[cell] - first, cell);
    straightened ||= offsets[cell] - first > order.length;
    for (let k = 0; k < order.length; k++) {
      const node = connectivity[first + order[k]];
      if (!(node >= 0 && node < nodeCount)) {
        throw new InputError(`cell ${cell} uses point ${node}, which is missing.`);
      }
      corners[k] = node;
    }
    collector.add(shape, corners, cell);
    if (regions && Number.isInteger(regions.values[cell]))
      collector.tag(cell, regions.values[cell]);
  }
  if (straightened) notices.push(STRAIGHTENED);

  const { mesh, cellElements } = collector.finish(coordinates);
  const arrays = data.map(({ name, components, values }) => ({
    name,
    components,
    values: gather(values, components, cellElements),
  }));
  return { format: 'VTK unstructured grid', mesh, arrays };
}

function readCount({ attributes }: XmlElement, key: string, limit: number, things: string): number {
  const count = Number(attributes.get(key) ?? 0);
  if (!Number.isInteger(count) || count < 0) throw new InputError(`${key} is not a whole number.`);
  checkLimit(count, limit, things);
  return count;
}

function cellType(code: number, nodeCount: number, cell: number): CellType {
  const asPolygon = nodeCount === 3 ? 5 : nodeCount === 4 ? 9 : -1;
  const type = CELL_TYPES.get(code === VTK_POLYGON ? asPolygon : code);
  if (type && nodeCount >= type.order.length) return type;
  const name = { 7: 'polygon', 14: 'pyramid', 42: 'polyhedron' }[code] ?? `cell of type ${code}`;
  throw new InputError(
    `cell ${cell} is a ${name} with ${nodeCount} points, which is not supported.`,
  );
}
