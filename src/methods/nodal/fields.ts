import { FACE_CENTRES } from '../../elements/face-rule.ts';
import { localFace } from '../../mesh/faces.ts';
import { ContinuousSpace } from '../mhm/engine/space.ts';
import type { NodalField } from './patchwork.ts';

/** Writes a field's components at a reference point of the scene's cell, and their gradients. */
export function evaluateAt(
  { patchwork, values }: NodalField,
  cell: number,
  local: ArrayLike<number>,
  value: Float64Array,
  gradient?: Float64Array,
): void {
  const region = patchwork.regionOf(cell);
  const { space } = patchwork.regions[region];
  space.evaluate(values[region], patchwork.at(cell, local), value, gradient);
}

/** The greatest length of the value at any node. */
export function largestValue({ patchwork, values }: NodalField): number {
  const { components } = patchwork.regions[0].space;
  let largest = 0;
  for (const own of values) {
    for (let at = 0; at < own.length; at += components) {
      let square = 0;
      for (let c = 0; c < components; c++) square += own[at + c] ** 2;
      largest = Math.max(largest, square);
    }
  }
  return Math.sqrt(largest);
}

/** The greatest jump between two regions, at the centres of the scene's faces. */
export function largestGap(field: NodalField): number {
  const { mesh, regions } = field.patchwork;
  const sides = [0, 1].map(() => new Float64Array(regions[0].space.components));
  let largest = 0;
  for (let face = 0; face < mesh.faceCount; face++) {
    const one = mesh.faceCells[mesh.faceStart[face]];
    const other = mesh.faceCells[mesh.faceStart[face + 1] - 1];
    if (field.patchwork.regionOf(one) === field.patchwork.regionOf(other)) continue;
    [one, other].forEach((cell, k) => {
      const centre = FACE_CENTRES[mesh.cells.shapes[cell]][localFace(mesh, cell, face)];
      evaluateAt(field, cell, centre, sides[k]);
    });
    largest = Math.max(largest, Math.hypot(...sides[0].map((x, c) => x - sides[1][c])));
  }
  return largest;
}

/** Writes the components at x, y, z, and their gradients one component after another. */
export type ExactField = (x: Float64Array, value: Float64Array, gradient: Float64Array) => void;

export interface Norms {
  readonly l2: number;
  /** The L2 norm of the gradient, taken region by region. */
  readonly h1: number;
}

/** The norms of the error and of the exact field, with `extra` Gauss points beyond the degree. */
export function errorNorms(
  { patchwork, values }: NodalField,
  exact: ExactField,
  extra = 3,
): { error: Norms; exact: Norms } {
  const sums = new Float64Array(4);
  const { components, mesh } = patchwork.regions[0].space;
  const [value, trueValue] = [0, 1].map(() => new Float64Array(components));
  const [gradient, trueGradient] = [0, 1].map(() => new Float64Array(components * mesh.dimension));
  const add = (k: number, weight: number, own: Float64Array, wanted: Float64Array): void => {
    for (let i = 0; i < own.length; i++) {
      sums[k] += weight * (own[i] - wanted[i]) ** 2;
      sums[k + 2] += weight * wanted[i] ** 2;
    }
  };
  patchwork.regions.forEach(({ space }, region) =>
    space.forEachPoint(space.degree + extra, (point) => {
      space.evaluate(values[region], point, value, gradient);
      exact(point.position, trueValue, trueGradient);
      add(0, point.weight, value, trueValue);
      add(1, point.weight, gradient, trueGradient);
    }),
  );
  const [l2, h1, exactL2, exactH1] = sums.map(Math.sqrt);
  return { error: { l2, h1 }, exact: { l2: exactL2, h1: exactH1 } };
}

/** The L2 distance between two fields on one scene, over the size of the second. */
export function relativeDistance(field: NodalField, reference: NodalField, order: number): number {
  const { mesh, regions } = reference.patchwork;
  const [own, wanted] = [0, 1].map(() => new Float64Array(regions[0].space.components));
  let [gap, size] = [0, 0];
  new ContinuousSpace(mesh, 1).forEachPoint(order, ({ cell, local, weight }) => {
    evaluateAt(field, cell, local, own);
    evaluateAt(reference, cell, local, wanted);
    for (let c = 0; c < own.length; c++) {
      gap += weight * (own[c] - wanted[c]) ** 2;
      size += weight * wanted[c] ** 2;
    }
  });
  return Math.sqrt(gap / size);
}
