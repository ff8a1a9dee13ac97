import type { Mesh } from '../../mesh/types.ts';

type Numbers = Float64Array | Int32Array | Uint8Array;

/** 0, and the running totals of the counts. */
export function offsets(counts: readonly number[]): number[] {
  return counts.reduce((starts, count, k) => [...starts, starts[k] + count], [0]);
}

/** The parts end to end, each raised by its shift. */
export function joined<T extends Numbers>(
  Type: new (length: number) => T,
  parts: readonly T[],
  shifts: readonly number[] = [],
): T {
  const starts = offsets(parts.map((part) => part.length));
  const whole = new Type(starts[parts.length]);
  parts.forEach((part, k) => {
    whole.set(part, starts[k]);
    for (let i = starts[k]; shifts[k] && i < starts[k + 1]; i++) whole[i] += shifts[k];
  });
  return whole;
}

/**
 * Meshes side by side, as far as standard form reads one: cells, faces and where they are. The
 * rest is the first mesh's.
 */
export function stackMeshes(meshes: readonly Mesh[], cellVolumes: Float64Array): Mesh {
  const starts = (count: (mesh: Mesh) => number): number[] => offsets(meshes.map(count));
  const numbers = (pick: (mesh: Mesh) => Int32Array, shifts: number[]): Int32Array =>
    joined(Int32Array, meshes.map(pick), shifts);
  const ranges = (pick: (mesh: Mesh) => Int32Array): Int32Array =>
    joined(
      Int32Array,
      meshes.map((mesh, k) => pick(mesh).subarray(k === 0 ? 0 : 1)),
      starts((mesh) => pick(mesh).at(-1) ?? 0),
    );
  const cells = starts((mesh) => mesh.cellCount);
  const faces = starts((mesh) => mesh.faceCount);
  return {
    ...meshes[0],
    coordinates: joined(
      Float64Array,
      meshes.map((mesh) => mesh.coordinates),
    ),
    cells: {
      shapes: joined(
        Uint8Array,
        meshes.map((mesh) => mesh.cells.shapes),
      ),
      nodeStart: ranges((mesh) => mesh.cells.nodeStart),
      nodes: numbers(
        (mesh) => mesh.cells.nodes,
        starts((mesh) => mesh.nodeCount),
      ),
    },
    cellCount: cells[meshes.length],
    faceCount: faces[meshes.length],
    cellStart: ranges((mesh) => mesh.cellStart),
    cellFaces: numbers((mesh) => mesh.cellFaces, faces),
    faceStart: ranges((mesh) => mesh.faceStart),
    faceCells: numbers((mesh) => mesh.faceCells, cells),
    boundaryFaces: numbers((mesh) => mesh.boundaryFaces, faces),
    cellVolumes,
    cellCentroids: joined(
      Float64Array,
      meshes.map((mesh) => mesh.cellCentroids),
    ),
  };
}
