import { EigenvalueDecomposition } from 'ml-matrix';
import { InputError } from '../../core/errors.ts';
import { formatPoint } from '../../core/format.ts';
import { faceNodes, firstCell } from '../../mesh/faces.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { faceNormal } from '../../mesh/normals.ts';
import { diagonalLength } from '../../mesh/vectors.ts';
import { connectedComponents } from '../../problem/components.ts';
import type { PhysicsProblem } from '../../problem/physics.ts';
import { rigidMotions } from '../mhm/engine/bases.ts';

/** A rigid motion that the supports resist less than this, against the stiffest, is free. */
const SLACK = 1e-12;

/** Throws if some part of the body could move rigidly, and says how. */
export function checkSupports({ mesh, conditions }: PhysicsProblem): void {
  const { axes, dimension: d, bounds } = mesh;
  const { count, ofCell } = connectedComponents(mesh);
  const modes = (d * (d + 1)) / 2;
  const zeros = (): number[] => Array<number>(modes).fill(0);
  const grams = Array.from({ length: count }, () => Array.from({ length: modes }, zeros));
  const clamped = new Uint8Array(count);
  const extent = diagonalLength(bounds);
  const [corners, normal] = [new Int32Array(4), new Float64Array(3)];
  const motion = new Float64Array(modes * d);
  mesh.boundaryFaces.forEach((face, k) => {
    const part = ofCell[firstCell(mesh, face)];
    if (conditions[k].kind === 'displacement') clamped[part] = 1;
    if (conditions[k].kind !== 'roller') return;
    faceNormal(mesh, face, normal);
    for (const node of corners.subarray(0, faceNodes(mesh, face, corners))) {
      const offset = axes.map((i) => (mesh.coordinates[3 * node + i] - bounds.min[i]) / extent);
      rigidMotions(offset, motion);
      const push = zeros().map((_, m) =>
        axes.reduce((sum, axis, c) => sum + motion[m * d + c] * normal[axis], 0),
      );
      push.forEach((own, i) => push.forEach((other, j) => (grams[part][i][j] += own * other)));
    }
  });

  grams.forEach((gram, part) => {
    const freedom = clamped[part] ? undefined : describeFreedom(gram, d);
    if (!freedom) return;
    const body =
      count > 1 ? `the part with ${describeCell(mesh, ofCell.indexOf(part))}` : 'the body';
    throw new InputError(
      `conditions: ${body} is not supported: ${freedom}. Give a boundary a "displacement", or add a "roller" across that motion.`,
    );
  });
}

function describeFreedom(gram: number[][], d: number): string | undefined {
  const total = gram.reduce((sum, row, i) => sum + row[i], 0);
  if (total === 0) return 'nothing holds it, so it can move and turn freely';
  const freeMotion = (size: number): number[] | undefined => {
    const block = gram.slice(0, size).map((row) => row.slice(0, size));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(block, {
      assumeSymmetric: true,
    });
    return realEigenvalues[0] < SLACK * total ? eigenvectorMatrix.getColumn(0) : undefined;
  };
  const slide = freeMotion(d)?.map((x) => Math.round(100 * x) / 100);
  if (!slide) return freeMotion(gram.length) && 'its rollers let it turn';
  const sense = Math.sign(slide.find(Boolean) ?? 1);
  return `its rollers let it slide along ${formatPoint(slide.map((x) => sense * x + 0))}`;
}
