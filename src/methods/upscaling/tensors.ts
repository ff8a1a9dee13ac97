import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** The rows of a symmetric matrix, along the two or three axes of a mesh. */
export type Tensor = number[][];

export interface PrincipalAxes {
  /** The largest first. */
  readonly values: number[];
  /** The unit vector of each, with its largest entry positive. */
  readonly directions: number[][];
}

export function symmetricPart(matrix: Matrix): Tensor {
  return Matrix.add(matrix, matrix.transpose()).div(2).to2DArray();
}

export function principalAxes(tensor: Tensor): PrincipalAxes {
  const found = new EigenvalueDecomposition(new Matrix(tensor), { assumeSymmetric: true });
  const directions = found.eigenvectorMatrix.transpose().to2DArray();
  return {
    values: found.realEigenvalues.toReversed(),
    directions: directions.toReversed().map((direction) => {
      const sign = Math.max(...direction) >= -Math.min(...direction) ? 1 : -1;
      return direction.map((entry) => sign * entry);
    }),
  };
}

/** Degrees from the first axis towards the last, to the major axis of the tensor in their plane. */
export function majorAngle(tensor: Tensor): number {
  const last = tensor.length - 1;
  return (90 / Math.PI) * Math.atan2(2 * tensor[0][last], tensor[0][0] - tensor[last][last]);
}

export function isDefinite(tensor: Tensor): boolean {
  return tensor.flat().every(Number.isFinite) && principalAxes(tensor).values.every((k) => k > 0);
}
