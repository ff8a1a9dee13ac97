import { areaShares, faceRule } from '../../elements/face-rule.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { uniformElements } from '../../mesh/build.ts';
import { firstCell, localFace } from '../../mesh/faces.ts';
import { faceArea, REFERENCE_CENTROIDS } from '../../mesh/geometry.ts';
import { CellMap } from '../../mesh/mapping.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { refineUniformly } from '../../mesh/refine/uniform.ts';
import { SHAPES } from '../../mesh/shapes.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Mesh, MeshSource } from '../../mesh/types.ts';
import { mapGradients, type SpacePoint, type Tables, tablesAt } from '../mhm/engine/space-point.ts';
import { ContinuousSpace } from '../mhm/engine/space.ts';

/** One of a mesh's boundary faces, with its Gauss points. */
export interface Rim {
  /** An index into the mesh's `boundaryFaces`. */
  readonly index: number;
  readonly cell: number;
  /** Out of the mesh. */
  readonly normal: Float64Array;
  /** The element's functions that do not vanish on it. */
  readonly own: readonly number[];
  /** x, y, z of each Gauss point. */
  readonly positions: Float64Array;
  /** Each point's `weight` is its length or area. */
  forEachPoint(visit: (point: SpacePoint) => void): void;
}

/**
 * A continuous space over a medium that is constant in *parts* of its cells. At level 0 a cell is
 * one part. Above it, the cells are simplices, halved `level` times and integrated part by part.
 */
export class MediumSpace extends ContinuousSpace {
  readonly level: number;
  readonly partsPerCell: number;
  /** The part that the point being visited lies in, counted through the mesh. */
  part = 0;
  private readonly parts: CellMap | undefined;
  private readonly partTables: Tables[] = [];
  private readonly cells: CellMap;
  private readonly reference = new Float64Array(3);

  constructor(mesh: Mesh, degree: number, components = 1, level = 0) {
    super(mesh, degree, components);
    this.level = level;
    this.cells = new CellMap(mesh);
    this.partsPerCell = 2 ** (level * mesh.dimension);
    if (level > 0) this.parts = new CellMap(halvedReference(mesh.cells.shapes[0], level));
  }

  override forCellPoints(cell: number, order: number, visit: (point: SpacePoint) => void): void {
    const { parts, partsPerCell, mesh, cells } = this;
    this.part = cell;
    if (!parts) return super.forCellPoints(cell, order, visit);
    const { rule, values, slopes } = (this.partTables[order] ??= this.tabulateParts(parts, order));
    const point = this.at(cell, rule);
    const perPart = values.length / partsPerCell;
    cells.moveTo(cell);
    for (let q = 0; q < values.length; q++) {
      this.part = cell * partsPerCell + Math.floor(q / perPart);
      point.index = q;
      point.weight = mesh.cellVolumes[cell] * rule[4 * q + 3];
      for (let i = 0; i < 3; i++) point.local[i] = rule[4 * q + i];
      cells.position(rule[4 * q], rule[4 * q + 1], rule[4 * q + 2], point.position);
      point.values.set(values[q]);
      mapGradients(point, slopes[q], mesh.axes);
      visit(point);
    }
  }

  /** As `assemble`, where `add` need only add to the lower triangle. */
  assembleSymmetric(order: number, add: Parameters<ContinuousSpace['assemble']>[1]): SparseMatrix {
    const last = this.partsPerCell * order ** this.mesh.dimension - 1;
    return this.assemble(order, (point, matrix, size) => {
      add(point, matrix, size);
      for (let i = 0; point.index === last && i < size; i++) {
        for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
      }
    });
  }

  /** x, y, z of the centre of each part. */
  partCentres(): Float64Array {
    const { parts, partsPerCell, reference, mesh } = this;
    if (!parts) return mesh.cellCentroids;
    const [xi, eta, zeta] = REFERENCE_CENTROIDS[mesh.cells.shapes[0]];
    const centres = new Float64Array(3 * mesh.cellCount * partsPerCell);
    for (let part = 0; 3 * part < centres.length; part++) {
      parts.moveTo(part % partsPerCell);
      parts.position(xi, eta, zeta, reference);
      centres.set(this.at(Math.floor(part / partsPerCell), reference).position, 3 * part);
    }
    return centres;
  }

  /** Visits the boundary faces that are `wanted`. The points are the same at every call. */
  forEachRim(wanted: (index: number) => boolean, visit: (rim: Rim) => void): void {
    const { mesh } = this;
    const order = this.degree + 2 ** (this.level + 1);
    const map = new CellMap(mesh);
    const normal = new Float64Array(3);
    const positions = new Float64Array(3 * order ** (mesh.dimension - 1));
    mesh.boundaryFaces.forEach((face, index) => {
      if (!wanted(index)) return;
      const cell = firstCell(mesh, face);
      const which = localFace(mesh, cell, face);
      map.moveTo(cell);
      const rule = faceRule(map.shape, which, order);
      const [shares, area] = [areaShares(map, rule), faceArea(mesh, face)];
      faceNormal(mesh, face, normal);
      rule.points.forEach(([xi, eta, zeta], q) => {
        map.position(xi, eta, zeta, this.reference);
        positions.set(this.reference, 3 * q);
      });
      const forEachPoint: Rim['forEachPoint'] = (each) =>
        rule.points.forEach((local, q) => {
          const point = this.at(cell, local);
          point.index = q;
          point.weight = shares[q] * area;
          each(point);
        });
      const own = this.family(map.shape).onFace[which];
      visit({ index, cell, normal, own, positions, forEachPoint });
    });
  }

  /** Adds the point's share of (f, v) to `load`. */
  addLoad({ nodes, values, weight }: SpacePoint, f: ArrayLike<number>, load: Float64Array): void {
    const { components } = this;
    for (let i = 0; i < nodes.length; i++) {
      for (let c = 0; c < components; c++) {
        load[components * nodes[i] + c] += weight * values[i] * f[c];
      }
    }
  }

  /** The Gauss points of all parts of the reference cell, with weights that sum to one. */
  private tabulateParts(parts: CellMap, order: number): Tables {
    const { partsPerCell, mesh } = this;
    const shape = mesh.cells.shapes[0];
    const own = quadratureRule(shape, order);
    const rule = new Float64Array(partsPerCell * own.length);
    for (let at = 0; at < rule.length; at += 4) {
      const q = at % own.length;
      parts.moveTo(Math.floor(at / own.length));
      parts.position(own[q], own[q + 1], own[q + 2], rule.subarray(at));
      rule[at + 3] = own[q + 3] / (SHAPES[shape].volume * partsPerCell);
    }
    return tablesAt(this.family(shape), rule);
  }
}

function halvedReference(shape: number, level: number): MeshSource {
  const { nodes } = SHAPES[shape];
  let source: MeshSource = {
    coordinates: Float64Array.from(nodes.flat()),
    cells: uniformElements(shape, allIndices(nodes.length)),
  };
  for (let k = 0; k < level; k++) source = refineUniformly(source);
  return source;
}
