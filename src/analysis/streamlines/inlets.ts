import {
  faceNodes,
  faceOutflow,
  firstCell,
  localFace,
  neighbourCell,
  sideOf,
  sideOutflow,
} from '../../mesh/faces.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import type { Mesh } from '../../mesh/types.ts';
import { cellSupply, cellWells, sealedFlux, wellsOf } from '../supply.ts';
import type { Flow } from '../types.ts';

/** A place where water enters: a face of a cell, or with `face` -1 the inside of the cell. */
export interface Inlet {
  readonly cell: number;
  readonly face: number;
  readonly rate: number;
  /** Whether `cell` is one of the fractures, and not of the rock. */
  readonly inFracture?: boolean;
}

/**
 * Where water enters (`sign` 1) or leaves (`sign` -1), with neighbours next to each other:
 * boundary faces, then the faces round each well, then the cells with other sources.
 */
export function findInlets(flow: Flow, sign: number): Inlet[] {
  const { mesh } = flow.problem;
  const flux = sealedFlux(flow);
  const supply = cellSupply(flow);
  const owners = cellWells(flow);

  const isInlet = (face: number): boolean => sign * flux[face] < 0;
  const faces =
    mesh.axes.length === 2 && mesh.dimension === 2
      ? walkBoundary(mesh).filter(isInlet)
      : alongCurve(mesh, [...mesh.boundaryFaces.filter(isInlet)], (face, out) =>
          faceCentre(mesh, face, out),
        );
  const boundary = faces.map((face) => {
    const cell = firstCell(mesh, face);
    return { cell, face: localFace(mesh, cell, face), rate: Math.abs(flux[face]) };
  });

  const wells = wellsOf(flow).flatMap(({ members }, well) => {
    const cells = members.filter((cell) => owners[cell] === well && sign * supply[cell] > 0);
    const rate = cells.reduce((sum, cell) => sum + sign * supply[cell], 0);
    return roundWell(mesh, cells, rate, (arc) => sign * flux[arc]);
  });

  const cells: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (sign * supply[cell] > 0 && owners[cell] < 0) cells.push(cell);
  }
  const sources = alongCurve(mesh, cells, (cell, out) => {
    for (let i = 0; i < 3; i++) out[i] = mesh.cellCentroids[3 * cell + i];
  }).map((cell) => ({ cell, face: -1, rate: sign * supply[cell] }));
  return [...boundary, ...wells, ...sources, ...fractureInlets(flow, sign)];
}

/** The ends and sources of fractures that lie in faces of the rock. Lines do not enter any others. */
function fractureInlets({ problem, fields }: Flow, sign: number): Inlet[] {
  const [layer, flux] = [problem.fractures?.layers[0], fields.layers?.[0]?.flux];
  if (!flux || !layer?.contact.faces.some((face) => face >= 0)) return [];
  const { mesh, sources } = layer;
  const ends = [...mesh.boundaryFaces].flatMap((face) => {
    const cells = [...mesh.faceCells.subarray(mesh.faceStart[face], mesh.faceStart[face + 1])];
    const rates = cells.map((cell) =>
      Math.max(0, -sign * sideOutflow(mesh, flux, sideOf(mesh, cell, face))),
    );
    const share = (-sign * faceOutflow(mesh, flux, face)) / rates.reduce((sum, rate) => sum + rate);
    return cells.map((cell, k) => ({
      cell,
      face: localFace(mesh, cell, face),
      rate: share * rates[k],
    }));
  });
  const fed = Array.from(sources, (source, cell) => ({ cell, face: -1, rate: sign * source }));
  return [...ends, ...fed]
    .filter(({ rate }) => rate > 0)
    .map((inlet) => ({ ...inlet, inFracture: true }));
}

/** The boundary faces of a plane mesh, loop by loop, with the domain on the left. */
function walkBoundary(mesh: Mesh): number[] {
  const ends = new Int32Array(4);
  const leaving = new Map<number, number[]>();
  for (const face of mesh.boundaryFaces) {
    faceNodes(mesh, face, ends);
    leaving.set(ends[0], [...(leaving.get(ends[0]) ?? []), face]);
  }
  const order: number[] = [];
  for (const faces of leaving.values()) {
    for (let face = faces.pop(); face !== undefined; face = leaving.get(ends[1])?.pop()) {
      order.push(face);
      faceNodes(mesh, face, ends);
    }
  }
  return order;
}

/** The faces by which water leaves a well's cells, anticlockwise, sharing the well's rate. */
function roundWell(
  mesh: Mesh,
  cells: Int32Array,
  rate: number,
  flux: (arc: number) => number,
): Inlet[] {
  const [a, b = a] = mesh.axes;
  const mean = (axis: number): number =>
    cells.reduce((sum, cell) => sum + mesh.cellCentroids[3 * cell + axis], 0) / cells.length;
  const [x, y] = [mean(a), mean(b)];
  const centre = new Float64Array(3);
  const rim: (Inlet & { angle: number })[] = [];
  for (const cell of cells) {
    for (let side = mesh.cellStart[cell]; side < mesh.cellStart[cell + 1]; side++) {
      const face = mesh.cellFaces[side];
      const outflow = mesh.faceSign[side] * flux(mesh.sideArcs[side]);
      if (!(outflow > 0) || cells.includes(neighbourCell(mesh, face, cell))) continue;
      faceCentre(mesh, face, centre);
      const angle = Math.atan2(centre[b] - y, centre[a] - x);
      rim.push({ cell, face: side - mesh.cellStart[cell], rate: outflow, angle });
    }
  }
  const total = rim.reduce((sum, inlet) => sum + inlet.rate, 0);
  return rim
    .sort((p, q) => p.angle - q.angle)
    .map((inlet) => ({ ...inlet, rate: (inlet.rate * rate) / total }));
}

const CURVE_BITS = 9;

/** Sorts along Morton's space-filling curve, so that even steps in the list spread evenly in space. */
function alongCurve(
  { bounds: { min, max }, axes }: Mesh,
  items: number[],
  position: (item: number, out: Float64Array) => void,
): number[] {
  const point = new Float64Array(3);
  const keys = Float64Array.from(items, (item, index) => {
    position(item, point);
    for (const i of axes)
      point[i] = ((2 ** CURVE_BITS - 1) * (point[i] - min[i])) / (max[i] - min[i]);
    let key = 0;
    for (let bit = CURVE_BITS - 1; bit >= 0; bit--) {
      for (const i of axes) key = 2 * key + ((point[i] >> bit) & 1);
    }
    return key * items.length + index;
  });
  return Array.from(keys.sort(), (key) => items[key % items.length]);
}
