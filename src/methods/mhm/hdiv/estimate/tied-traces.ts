import type { Family } from '../../../../elements/family.ts';
import type { NodalElement } from '../../../../elements/lagrange.ts';
import { naturalExponents, nodalBasis } from '../../../../elements/polynomials.ts';
import type { DofMap } from '../../../../elements/terminals.ts';
import { firstCell, localFace } from '../../../../mesh/faces.ts';
import { quadratureRule } from '../../../../mesh/quadrature.ts';
import { SEGMENT, SHAPES } from '../../../../mesh/shapes.ts';
import type { Mesh } from '../../../../mesh/types.ts';
import type { Tie } from '../types.ts';

/** The nodes of an edge, in order along it and evenly spaced. */
interface EdgeNodes {
  readonly cell: number;
  /** Their numbers in the cell. */
  readonly nodes: number[];
}

/** A potential is continuous across a hanging edge if it is one polynomial along the whole edge. */
export class TiedTraces {
  private readonly mesh: Mesh;
  private readonly family: Family<NodalElement>;
  private readonly space: DofMap;
  private readonly weights: Float64Array;
  private readonly degree: number;
  private readonly rule: Float64Array;
  /** The polynomial with these values at an edge's nodes, or at its Gauss points, at a share of it. */
  private readonly fromNodes: (values: Float64Array, share: number) => number;
  private readonly fromGauss: (values: Float64Array, share: number) => number;

  constructor(mesh: Mesh, family: Family<NodalElement>, space: DofMap, weights: Float64Array) {
    this.mesh = mesh;
    this.family = family;
    this.space = space;
    this.weights = weights;
    const degree = (this.degree = family(mesh.cells.shapes[0]).degree);
    const rule = (this.rule = quadratureRule(SEGMENT, degree + 1));
    const exponents = naturalExponents(SEGMENT, degree);
    function interpolant(place: (n: number) => number): TiedTraces['fromNodes'] {
      const basis = nodalBasis(
        exponents,
        exponents.map((_, n) => [place(n), 0, 0]),
      );
      return (values, share) => basis.sum(values, 0, [share, 0, 0]);
    }
    this.fromNodes = interpolant((n) => n / degree);
    this.fromGauss = interpolant((n) => rule[4 * n]);
  }

  /** Writes the L² projection of the two sides' weighted mean at the whole edge's nodes. */
  average({ whole, parts }: Tie, broken: Float64Array, out: Float64Array): void {
    const { rule, weights, degree } = this;
    const read = ({ cell, nodes }: EdgeNodes): Float64Array =>
      Float64Array.from(nodes, (i) => broken[this.space.cellStart[cell] + i]);
    const large = this.edgeNodes(whole);
    const own = read(large);
    // The Lagrange polynomials of the Gauss points are orthogonal, so the projection is diagonal.
    const atGauss = new Float64Array(degree + 1);
    const unit = new Float64Array(degree + 1);
    for (const { face, start, end } of parts) {
      const small = this.edgeNodes(face);
      const theirs = read(small);
      const pull = weights[small.cell] / (weights[small.cell] + weights[large.cell]);
      for (let q = 0; q < rule.length; q += 4) {
        const share = start + (end - start) * rule[q];
        const mean =
          (1 - pull) * this.fromNodes(own, share) + pull * this.fromNodes(theirs, rule[q]);
        for (let n = 0; n <= degree; n++) {
          const test = this.fromGauss(unit.fill(0).fill(1, n, n + 1), share) / rule[4 * n + 3];
          atGauss[n] += Math.abs(end - start) * rule[q + 3] * test * mean;
        }
      }
    }
    large.nodes.forEach((i, n) => (out[i] = this.fromGauss(atGauss, n / degree)));
  }

  /** Gives the parts' nodes, and the mesh's vertices among them, the values of the whole edge. */
  restrict({ whole, parts }: Tie, potential: Float64Array, atVertices: Float64Array): void {
    const { dofs, cellStart } = this.space;
    const { nodes: vertices, nodeStart } = this.mesh.cells;
    const large = this.edgeNodes(whole);
    const values = Float64Array.from(
      large.nodes,
      (i) => potential[dofs[cellStart[large.cell] + i]],
    );
    for (const { face, start, end } of parts) {
      const { cell, nodes } = this.edgeNodes(face);
      nodes.forEach((i, n) => {
        const value = this.fromNodes(values, start + ((end - start) * n) / this.degree);
        potential[dofs[cellStart[cell] + i]] = value;
        if (n % this.degree === 0) atVertices[vertices[nodeStart[cell] + i]] = value;
      });
    }
  }

  private edgeNodes(face: number): EdgeNodes {
    const cell = firstCell(this.mesh, face);
    const side = localFace(this.mesh, cell, face);
    const shape = this.mesh.cells.shapes[cell];
    const { onFace, points } = this.family(shape);
    const [x, y] = points[SHAPES[shape].faces[side][0]];
    const distance = (i: number): number => Math.hypot(points[i][0] - x, points[i][1] - y);
    return { cell, nodes: onFace[side].toSorted((a, b) => distance(a) - distance(b)) };
  }
}
