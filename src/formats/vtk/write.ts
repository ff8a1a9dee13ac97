import { zlibSync } from 'fflate';
import { SHAPES } from '../../mesh/shapes.ts';
import type { MeshSource } from '../../mesh/types.ts';
import { encodeBase64 } from '../base64.ts';
import { concatenate } from '../buffers.ts';
import type { DataArray } from '../dataset.ts';
import { groupNumbers } from '../group-numbers.ts';
import { encodePieces } from '../sink.ts';
import { VTK_TYPES, vtkOrder } from './cell-types.ts';
import { escapeXml } from './xml.ts';

const BLOCK_BYTES = 1 << 20;
const XML_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** The cells and their arrays as an unstructured grid, compressed and in base64. */
export function writeVtu(
  mesh: MeshSource,
  arrays: readonly DataArray[],
  nodeArrays: readonly DataArray[] = [],
): Uint8Array {
  return encodePieces(vtuPieces(mesh, arrays, nodeArrays));
}

/** The collection that makes a time series of several .vtu files. */
export function writePvd(steps: readonly { time: number; file: string }[]): Uint8Array {
  return encodePieces([
    `${XML_HEAD}<VTKFile type="Collection" version="1.0">\n<Collection>\n`,
    ...steps.map(({ time, file }) => `<DataSet timestep="${time}" file="${escapeXml(file)}"/>\n`),
    '</Collection>\n</VTKFile>\n',
  ]);
}

function* vtuPieces(
  mesh: MeshSource,
  arrays: readonly DataArray[],
  nodeArrays: readonly DataArray[],
): Generator<string> {
  const { coordinates, cells, regions = [] } = mesh;
  const { shapes, nodeStart, nodes } = cells;
  const orders = SHAPES.map((_, shape) => vtkOrder(shape));
  const connectivity = new Int32Array(nodes.length);
  shapes.forEach((shape, cell) => {
    const first = nodeStart[cell];
    const order = orders[shape];
    for (let k = 0; k < order.length; k++) connectivity[first + k] = nodes[first + order[k]];
  });

  yield `${XML_HEAD}<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" `;
  yield 'header_type="UInt32" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n';
  yield `<Piece NumberOfPoints="${coordinates.length / 3}" NumberOfCells="${shapes.length}">\n`;
  yield `<Points>\n${dataArray('Points', coordinates, 3)}</Points>\n<Cells>\n`;
  yield dataArray('connectivity', connectivity);
  yield dataArray('offsets', nodeStart.subarray(1));
  yield dataArray(
    'types',
    shapes.map((shape) => VTK_TYPES[shape][0]),
  );
  yield '</Cells>\n<CellData>\n';
  for (const { name, values, components } of arrays) yield dataArray(name, values, components);
  if (regions.length > 0) {
    const numbers = new Int32Array(shapes.length);
    groupNumbers(regions).forEach((number, k) => {
      for (const cell of regions[k].members) numbers[cell] = number;
    });
    yield dataArray('region', numbers);
  }
  yield '</CellData>\n';
  if (nodeArrays.length > 0) {
    yield '<PointData>\n';
    for (const { name, values, components } of nodeArrays)
      yield dataArray(name, values, components);
    yield '</PointData>\n';
  }
  yield '</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

function dataArray(
  name: string,
  values: Float64Array | Int32Array | Uint8Array,
  components = 1,
): string {
  const type = { 8: 'Float64', 4: 'Int32', 1: 'UInt8' }[values.BYTES_PER_ELEMENT];
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, k) =>
    zlibSync(bytes.subarray(k * BLOCK_BYTES, (k + 1) * BLOCK_BYTES), { level: 1 }),
  );
  const lastSize = bytes.length - (blocks.length - 1) * BLOCK_BYTES;
  const header = Uint32Array.of(
    blocks.length,
    BLOCK_BYTES,
    lastSize,
    ...blocks.map((b) => b.length),
  );
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
  return (
    `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="binary">\n` +
    `${encodeBase64(new Uint8Array(header.buffer))}${encodeBase64(concatenate(blocks))}\n</DataArray>\n`
  );
}
