import { accumulate } from '../../../linalg/sparse.ts';
import { subMeshOf } from './sub-mesh.ts';
import { tabulateTraces } from './traces.ts';
import type { FaceBasis, LocalGeometry, MacroFace, Partition, Skeleton } from './types.ts';

export interface SkeletonOptions {
  /** The multipliers of a face, or undefined for none. All have the same number of components. */
  basis(face: MacroFace, index: number): FaceBasis | undefined;
  /** Gauss points along each direction of a patch: enough for a multiplier times a local function. */
  readonly order: number;
  /** How often a macro cell's micro cells are halved for its local problem, whatever its neighbours'. */
  level?(macro: number): number;
}

export function buildSkeleton(
  partition: Partition,
  { basis, order, level }: SkeletonOptions,
): Skeleton {
  const bases = partition.faces.map((face, index) => basis(face, index));
  const faceStart = Int32Array.from([0, ...bases.map((own) => own?.count ?? 0)]);
  accumulate(faceStart);
  const components = bases.find((own) => own)?.components ?? 1;
  const locals: LocalGeometry[] = [];

  function build(macro: number): LocalGeometry {
    const sub = subMeshOf(partition, macro, level?.(macro));
    const multipliers: number[] = [];
    for (const face of partition.cells[macro].faces) {
      for (let i = faceStart[face]; i < faceStart[face + 1]; i++) multipliers.push(i);
    }
    return {
      sub,
      traces: tabulateTraces({ partition, bases, components, order }, macro, sub),
      multipliers: Int32Array.from(multipliers),
    };
  }

  return {
    partition,
    bases,
    faceStart,
    count: faceStart[bases.length],
    local: (macro) => (locals[macro] ??= build(macro)),
  };
}

/** The face that a multiplier belongs to. */
export function faceOfMultiplier({ faceStart }: Skeleton, multiplier: number): number {
  return faceStart.findIndex((start) => start > multiplier) - 1;
}
