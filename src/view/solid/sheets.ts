import { flatCorners } from '../../analysis/sheet-distance.ts';
import { cellSupply } from '../../analysis/supply.ts';
import { CancelledError } from '../../core/errors.ts';
import { sideOutflow } from '../../mesh/faces.ts';
import { seamCounts, sheetOfCells } from '../../mesh/seams.ts';
import { SHAPES, TRIANGLE } from '../../mesh/shapes.ts';
import type { Mesh } from '../../mesh/types.ts';
import { labelMortars } from '../../methods/sheets/ties.ts';
import { FieldSampler } from '../../problem/field-sampler.ts';
import { type FlowFields, FLUX, type Problem } from '../../problem/types.ts';
import { type Field, rangeOf } from '../fields.ts';
import { localPoints } from './lattice.ts';
import type { Surface } from './surface.ts';

/** Colours span this ratio of flows at most. */
const FLOW_RATIO = 1e3;

export type EdgeKind = 'rim' | 'fixed' | 'joined' | 'master' | 'slave' | 'shared';

/** One fracture, laid flat. */
export interface FlatSheet {
  readonly cells: Int32Array;
  /** u, v and the pressure at the three corners of each cell. */
  readonly corners: Float64Array;
  /** The sides of each kind, numbered three to a cell. */
  readonly sides: Partial<Record<EdgeKind, number[]>>;
  /** x, y, z of the two ends of each edge of its rim. */
  readonly rim: number[][];
  readonly cellSize: number;
  readonly flow: number;
}

/** What a fracture sends into all its intersections together. */
export interface Exchange {
  readonly name: string;
  readonly outflow: number;
  /** From the middle of those intersections to the fracture's own. */
  readonly direction: number[];
}

/** Whether a face is on a seam, or belongs to more than one sheet. */
function meetingTest(mesh: Mesh, owners: Int32Array): (face: number) => boolean {
  const { faceStart, faceCells } = mesh;
  const seams = seamCounts(mesh);
  // Cells are numbered sheet by sheet.
  return (face) =>
    owners[faceCells[faceStart[face]]] !== owners[faceCells[faceStart[face + 1] - 1]] ||
    seams.has(face);
}

/** All that enters each sheet: from sources, the boundary and other sheets. */
function throughFlows(problem: Problem, fields: FlowFields): Float64Array {
  const { mesh } = problem;
  const owners = sheetOfCells(mesh);
  const meets = meetingTest(mesh, owners);
  const supply = cellSupply({ problem, fields });
  const flows = new Float64Array(mesh.regions.length);
  mesh.regions.forEach(({ members }, sheet) => {
    /** By face, since water that only crosses an intersection stays in its sheet. */
    const inflows = new Map<number, number>();
    for (const cell of members) {
      flows[sheet] += Math.max(0, supply[cell]);
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        const face = mesh.cellFaces[side];
        if (mesh.faceStart[face + 1] - mesh.faceStart[face] > 1 && !meets(face)) continue;
        inflows.set(face, (inflows.get(face) ?? 0) - sideOutflow(mesh, fields.flux, side));
      }
    }
    for (const inflow of inflows.values()) flows[sheet] += Math.max(0, inflow);
  });
  return flows;
}

export function throughFlowField(problem: Problem, fields: FlowFields): Field {
  const flows = throughFlows(problem, fields);
  const [least, most] = rangeOf(flows, 'log');
  const values = Float64Array.from(
    sheetOfCells(problem.mesh),
    (sheet) => flows[sheet] || Number.MIN_VALUE,
  );
  return { values, scale: 'log', range: [Math.max(least, most / FLOW_RATIO), most] };
}

export function exchanges(mesh: Mesh, flux: Float64Array): Exchange[] {
  const meets = meetingTest(mesh, sheetOfCells(mesh));
  const mean = (points: Float64Array, items: ArrayLike<number>, axis: number): number =>
    Array.from(items).reduce((sum, item) => sum + points[3 * item + axis], 0) / items.length;
  return mesh.regions.flatMap(({ name, members }) => {
    const sides = [...members]
      .flatMap((cell) => [3 * cell, 3 * cell + 1, 3 * cell + 2])
      .filter((side) => meets(mesh.cellFaces[side]));
    if (sides.length === 0) return [];
    const nodes = sides.map((side) => mesh.cells.nodes[side]);
    return {
      name,
      outflow: sides.reduce((sum, side) => sum + sideOutflow(mesh, flux, side), 0),
      direction: [0, 1, 2].map(
        (i) => mean(mesh.cellCentroids, members, i) - mean(mesh.coordinates, nodes, i),
      ),
    };
  });
}

/** Undefined if the mesh has no such fracture, or has left it out. */
export function unfold(
  problem: Problem,
  fields: FlowFields,
  name: string,
  finerIsMaster: boolean,
): FlatSheet | undefined {
  const { mesh, boundary } = problem;
  const index = mesh.regions.findIndex(
    (region) => region.name === name && region.members.length > 0,
  );
  const sheet = mesh.sheets?.list[index];
  if (!sheet) return undefined;
  const owners = sheetOfCells(mesh);
  const meets = meetingTest(mesh, owners);
  const kinds = new Map<number, EdgeKind>();
  mesh.boundaryFaces.forEach((face, k) =>
    kinds.set(face, boundary.kinds[k] === FLUX ? 'rim' : 'fixed'),
  );
  for (const mortar of labelMortars(mesh, finerIsMaster)) {
    for (const kind of ['master', 'slave'] as const) {
      for (const face of mortar[kind]) kinds.set(face, kinds.has(face) ? 'shared' : kind);
    }
  }

  const cells = mesh.regions[index].members;
  const corners = new Float64Array(9 * cells.length);
  const sides: FlatSheet['sides'] = {};
  const rim: number[][] = [];
  const sampler = new FieldSampler(mesh, fields);
  const nodeAt = (side: number): Float64Array =>
    mesh.coordinates.subarray(3 * mesh.cells.nodes[side], 3 * mesh.cells.nodes[side] + 3);
  cells.forEach((cell, k) => {
    sampler.moveTo(cell);
    flatCorners(mesh, sheet, cell).forEach((corner, i) => {
      corners.set(
        [...corner, fields.pressure[cell] + sampler.rise(SHAPES[TRIANGLE].nodes[i])],
        9 * k + 3 * i,
      );
      const face = mesh.cellFaces[3 * cell + i];
      const kind = kinds.get(face) ?? (meets(face) ? 'joined' : undefined);
      if (!kind) return;
      (sides[kind] ??= []).push(3 * k + i);
      const own = mesh.faceCells
        .subarray(mesh.faceStart[face], mesh.faceStart[face + 1])
        .filter((other) => owners[other] === index);
      if (own.length === 1)
        rim.push([...nodeAt(3 * cell + i), ...nodeAt(3 * cell + ((i + 1) % 3))]);
    });
  });
  return {
    cells: cells.slice(),
    corners,
    sides,
    rim,
    cellSize: sheet.cellSize,
    flow: throughFlows(problem, fields)[index],
  };
}

export function vertexPressures(mesh: Mesh, fields: FlowFields, surface: Surface): Float64Array {
  // The faces may be those of the mesh before.
  if (surface.cells.some((cell) => cell >= mesh.cellCount)) throw new CancelledError();
  const locals = localPoints(mesh, surface);
  const sampler = new FieldSampler(mesh, fields);
  return Float64Array.from(surface.cells, (cell, vertex) => {
    sampler.moveTo(cell);
    return fields.pressure[cell] + sampler.rise(locals.subarray(3 * vertex, 3 * vertex + 3));
  });
}
