import { byShape, type Family } from '../../../../elements/family.ts';
import { lagrange, type NodalElement } from '../../../../elements/lagrange.ts';
import { extremeEigenvalue } from '../../../../elements/tensor-field.ts';
import type { DofMap } from '../../../../elements/terminals.ts';
import { firstCell, localFace, neighbourCell } from '../../../../mesh/faces.ts';
import { CellMap } from '../../../../mesh/mapping.ts';
import { SHAPES } from '../../../../mesh/shapes.ts';
import { PRESSURE } from '../../../../problem/types.ts';
import { pressureRises } from '../../../cellwise/loads.ts';
import type { Layout, Tie } from '../types.ts';
import { TiedTraces } from './tied-traces.ts';

/** A micro face of the skeleton, as its first cell sees it. */
interface Facet {
  readonly cell: number;
  readonly side: number;
  /** The cell across it, or -1. */
  readonly other: number;
  /** The larger of its cells' weights; 1 where the pressure is given. */
  readonly weight: number;
  /** The given pressure at its nodes. */
  readonly given?: readonly number[];
  readonly tie?: Tie;
}

/**
 * Smooths a broken pressure into a continuous trace on the skeleton. The two sides of each face are
 * averaged, each weighted by its largest permeability; then the faces round each edge, and the edges
 * round each vertex, each weighted by the largest weight beside it. A given pressure overrules them.
 *
 * What is averaged between the vertices is the *surplus* over the linear interpolant. A new value at
 * a vertex thus tilts the faces round it and leaves their bubbles as they are.
 */
export class SkeletonTrace {
  /** For each degree of freedom: 0 inside a macro cell, 1 on the skeleton, 2 where it is given. */
  readonly onSkeleton: Uint8Array;
  private readonly layout: Layout;
  private readonly family: Family<NodalElement>;
  private readonly space: DofMap;
  private readonly facets: Facet[] = [];
  /** For each corner of each facet in turn, its weight in the vertex's value. */
  private readonly cornerWeights: Float64Array;
  private readonly weights: Float64Array;
  private readonly tied: TiedTraces;
  /** The linear function of each corner, at each of the element's nodes. */
  private readonly hats: Family<Float64Array[]>;

  constructor(layout: Layout, family: Family<NodalElement>, space: DofMap) {
    const { mesh, permeability } = layout.problem;
    this.layout = layout;
    this.family = family;
    this.space = space;
    this.weights = mesh.cellVolumes.map((_, c) => extremeEigenvalue(permeability, c, mesh.axes, 1));
    this.tied = new TiedTraces(mesh, family, space, this.weights);
    this.hats = byShape((shape) =>
      family(shape).points.map((point) => {
        const values = new Float64Array(SHAPES[shape].nodes.length);
        lagrange(1)(shape).basis.evaluate(point, values);
        return values;
      }),
    );
    this.onSkeleton = new Uint8Array(space.size);
    this.findFacets();
    this.cornerWeights = this.weighCorners();
  }

  /** From the pressure at each node of each cell, sets the potential on the skeleton. */
  smooth(broken: Float64Array, potential: Float64Array): void {
    const { space, onSkeleton, family } = this;
    const { nodes, nodeStart, shapes } = this.layout.problem.mesh.cells;
    const vertices = new WeightedMeans(this.layout.problem.mesh.nodeCount);
    const surpluses = new WeightedMeans(space.size);
    const mean = new Float64Array(256);
    let slot = 0;
    for (const facet of this.facets) {
      const { cell, side, weight, given } = facet;
      const corners = SHAPES[shapes[cell]].faces[side];
      const hats = this.hats(shapes[cell]);
      this.average(facet, broken, mean);
      for (const i of corners) {
        vertices.add(nodes[nodeStart[cell] + i], mean[i], this.cornerWeights[slot++]);
      }
      for (const i of family(shapes[cell]).onFace[side]) {
        const dof = space.dofs[space.cellStart[cell] + i];
        if (!given && onSkeleton[dof] === 2) continue;
        let surplus = mean[i];
        for (const corner of corners) surplus -= hats[i][corner] * mean[corner];
        surpluses.add(dof, surplus, weight);
      }
    }

    const atVertices = vertices.finish();
    const between = surpluses.finish();
    // A hanging vertex follows the face that it hangs on, whose own ends are settled before it.
    for (const { cell, side, tie } of this.facets) {
      const hats = this.hats(shapes[cell]);
      for (const i of family(shapes[cell]).onFace[side]) {
        const dof = space.dofs[space.cellStart[cell] + i];
        potential[dof] = between[dof];
        for (const corner of SHAPES[shapes[cell]].faces[side]) {
          potential[dof] += hats[i][corner] * atVertices[nodes[nodeStart[cell] + corner]];
        }
      }
      if (tie) this.tied.restrict(tie, potential, atVertices);
    }
  }

  /** Writes the facet's mean pressure at its nodes, by their numbers in its cell. */
  private average(facet: Facet, broken: Float64Array, out: Float64Array): void {
    const { cell, side, other, given, tie } = facet;
    if (tie) return this.tied.average(tie, broken, out);
    const { weights } = this;
    const { cellStart, dofs } = this.space;
    const own = this.family(this.layout.problem.mesh.cells.shapes[cell]).onFace[side];
    for (let n = 0; n < own.length; n++) {
      const at = cellStart[cell] + own[n];
      out[own[n]] = given ? given[n] : broken[at];
      if (other < 0) continue;
      const twin = dofs.indexOf(dofs[at], cellStart[other]);
      out[own[n]] +=
        ((broken[twin] - broken[at]) * weights[other]) / (weights[cell] + weights[other]);
    }
  }

  /** Those with ties come first, in the ties' order. Their parts are no facets. */
  private findFacets(): void {
    const { problem, macroOf, ties } = this.layout;
    const { mesh, boundary } = problem;
    const { facets, weights } = this;
    const done = new Uint8Array(mesh.faceCount);
    const claim = (face: number, mark: number): { cell: number; side: number } => {
      const cell = firstCell(mesh, face);
      const side = localFace(mesh, cell, face);
      done[face] = 1;
      for (const i of this.family(mesh.cells.shapes[cell]).onFace[side]) {
        const dof = this.space.dofs[this.space.cellStart[cell] + i];
        this.onSkeleton[dof] = Math.max(this.onSkeleton[dof], mark);
      }
      return { cell, side };
    };
    for (const tie of ties) {
      const own = claim(tie.whole, 1);
      const beside = tie.parts.map(({ face }) => weights[claim(face, 1).cell]);
      facets.push({ ...own, other: -1, weight: Math.max(weights[own.cell], ...beside), tie });
    }
    const map = new CellMap(mesh);
    mesh.boundaryFaces.forEach((face, k) => {
      if (boundary.kinds[k] !== PRESSURE) return;
      const { cell, side } = claim(face, 2);
      map.moveTo(cell);
      const { onFace, points } = this.family(map.shape);
      const locals = onFace[side].map((i) => points[i]);
      const rises = pressureRises(problem, { k, face: side, map }, locals);
      const given = rises.map((rise) => boundary.values[k] + rise);
      facets.push({ cell, side, other: -1, weight: 1, given });
    });
    for (let face = 0; face < mesh.faceCount; face++) {
      const cell = firstCell(mesh, face);
      const other = neighbourCell(mesh, face, cell);
      if (done[face] || (other >= 0 && macroOf[cell] === macroOf[other])) continue;
      const weight = Math.max(weights[cell], other < 0 ? 0 : weights[other]);
      facets.push({ cell, side: claim(face, 1).side, other, weight });
    }
  }

  private weighCorners(): Float64Array {
    const { mesh } = this.layout.problem;
    const { nodes, nodeStart, shapes } = mesh.cells;
    const cornersOf = ({ cell, side }: Facet): number[] =>
      SHAPES[shapes[cell]].faces[side].map((i) => nodes[nodeStart[cell] + i]);
    const isGiven = new Uint8Array(mesh.nodeCount);
    /** In three dimensions, the largest and the total weight of the faces round each edge. */
    const edges = new Map<number, { largest: number; total: number }>();
    const keyOf = (a: number, b: number): number =>
      Math.min(a, b) * mesh.nodeCount + Math.max(a, b);
    for (const facet of this.facets) {
      if (facet.given) for (const node of cornersOf(facet)) isGiven[node] = 1;
      if (facet.given || mesh.dimension < 3) continue;
      cornersOf(facet).forEach((node, k, corners) => {
        const key = keyOf(node, corners[(k + 1) % corners.length]);
        const { largest, total } = edges.get(key) ?? { largest: 0, total: 0 };
        edges.set(key, { largest: Math.max(largest, facet.weight), total: total + facet.weight });
      });
    }
    const shareOf = (a: number, b: number): number => {
      const edge = edges.get(keyOf(a, b));
      return edge ? edge.largest / edge.total : 1;
    };
    return Float64Array.from(
      this.facets.flatMap((facet) =>
        cornersOf(facet).map((node, k, corners) => {
          if (isGiven[node]) return facet.given ? 1 : 0;
          const [before, after] = [k + corners.length - 1, k + 1].map((n) =>
            shareOf(node, corners[n % corners.length]),
          );
          return facet.weight * (before + after);
        }),
      ),
    );
  }
}

class WeightedMeans {
  private readonly sums: Float64Array;
  private readonly weights: Float64Array;

  constructor(size: number) {
    this.sums = new Float64Array(size);
    this.weights = new Float64Array(size);
  }

  add(index: number, value: number, weight: number): void {
    this.sums[index] += weight * value;
    this.weights[index] += weight;
  }

  finish(): Float64Array {
    return this.sums.map((sum, index) => sum && sum / this.weights[index]);
  }
}
