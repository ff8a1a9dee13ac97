import { InputError } from '../core/errors.ts';
import { formatPoint } from '../core/format.ts';
import { CellMap } from './mapping.ts';
import { MAX_CELL_NODES, SHAPES } from './shapes.ts';
import type { ElementList, MeshSource } from './types.ts';

/** A cell is flat when its volume is this small against the product of its edges. */
const FLATNESS = 1e-13;

/**
 * The cells with their nodes reordered so that each has a positive Jacobian: anticlockwise in the
 * plane of `axes`. A tilted or curved surface has no preferred side, and is only checked.
 */
export function orientCells(source: MeshSource, axes: readonly number[]): ElementList {
  const { shapes, nodeStart } = source.cells;
  let { nodes } = source.cells;
  const map = new CellMap(source);
  const reordered = new Int32Array(MAX_CELL_NODES);
  for (let cell = 0; cell < shapes.length; cell++) {
    map.moveTo(cell);
    const sign = orientation(map, axes);
    if (sign > 0) continue;
    if (sign === 0 || Number.isNaN(sign)) throw badCell(source, axes, cell, sign === 0);
    if (nodes === source.cells.nodes) nodes = nodes.slice();
    const { mirrored } = SHAPES[shapes[cell]];
    for (let k = 0; k < mirrored.length; k++) reordered[k] = nodes[nodeStart[cell] + mirrored[k]];
    for (let k = 0; k < mirrored.length; k++) nodes[nodeStart[cell] + k] = reordered[k];
  }
  return { ...source.cells, nodes };
}

/** The sign of the Jacobian at the corners: 0 if it always vanishes, NaN if it changes. */
function orientation(map: CellMap, axes: readonly number[]): number {
  const corners = SHAPES[map.shape].nodes;
  const j = map.jacobian;
  let positive = false;
  let negative = false;
  for (let k = 0; k < (map.affine ? 1 : corners.length); k++) {
    let volume = map.differentiate(corners[k][0], corners[k][1], corners[k][2]);
    if (map.dimension === 2 && axes.length === 2) {
      volume = j[axes[0]] * j[3 + axes[1]] - j[axes[1]] * j[3 + axes[0]];
    }
    let threshold = FLATNESS;
    for (let c = 0; c < 3 * map.dimension; c += 3) {
      threshold *= Math.abs(j[c]) + Math.abs(j[c + 1]) + Math.abs(j[c + 2]);
    }
    if (volume > threshold) positive = true;
    if (volume < -threshold) negative = true;
  }
  return positive && negative ? NaN : Number(positive) - Number(negative);
}

function badCell(
  source: MeshSource,
  axes: readonly number[],
  cell: number,
  flat: boolean,
): InputError {
  const { shapes, nodeStart, nodes, labels } = source.cells;
  const { name, dimension } = SHAPES[shapes[cell]];
  const corner = axes.map((axis) => source.coordinates[3 * nodes[nodeStart[cell]] + axis]);
  const fault = flat
    ? `has zero ${['length', 'area', 'volume'][dimension - 1]}`
    : 'is twisted or not convex';
  const label = labels?.[cell] ?? cell + 1;
  return new InputError(`cell ${label}, a ${name} at ${formatPoint(corner)}, ${fault}.`);
}
