// Singular systems, after Kaasschieter, "Preconditioned conjugate gradients for solving singular
// systems" (1988).
import { DisjointSets } from '../core/disjoint-sets.ts';
import { type LinearSystem, networkOf, type NullSpace, systemOfNetwork } from './linear-system.ts';
import { networkDiagonal, type NetworkMatrix } from './network.ts';
import { norm } from './vector.ts';

/** The connected parts of a network that have no link to the ground, if there are any. */
export function findNullSpace({ couplings, grounding }: NetworkMatrix): NullSpace | undefined {
  const { rowCount: size, rowStart, columns, values } = couplings;
  const sets = new DisjointSets(size);
  for (let i = 0, k = 0; i < size; i++) {
    for (; k < rowStart[i + 1]; k++) if (values[k] !== 0) sets.join(i, columns[k]);
  }
  const partOf = new Int32Array(size);
  for (let i = 0; i < size; i++) if (grounding[i] !== 0) partOf[sets.find(i)] = -1;
  let partCount = 0;
  for (let i = 0; i < size; i++) {
    const root = sets.find(i);
    if (root < i) partOf[i] = partOf[root];
    else if (partOf[i] === 0) partOf[i] = partCount++;
  }
  return partCount > 0 ? { partOf, partCount } : undefined;
}

/** The orthogonal projection onto the range, in place: it subtracts the mean of each part. */
export function rangeProjector(nullSpace: NullSpace | undefined): (x: Float64Array) => void {
  if (!nullSpace) return () => {};
  const { partOf, partCount } = nullSpace;
  const sizes = new Float64Array(partCount);
  const sums = new Float64Array(partCount);
  for (const part of partOf) if (part >= 0) sizes[part]++;
  return (x) => {
    sums.fill(0);
    for (let i = 0; i < x.length; i++) if (partOf[i] >= 0) sums[partOf[i]] += x[i];
    for (let i = 0; i < x.length; i++) {
      if (partOf[i] >= 0) x[i] -= sums[partOf[i]] / sizes[partOf[i]];
    }
  };
}

/** The last unknown of each part. */
export function lastUnknowns({ partOf, partCount }: NullSpace): Int32Array {
  const last = new Int32Array(partCount);
  partOf.forEach((part, i) => part >= 0 && (last[part] = i));
  return last;
}

/** A definite matrix whose inverse solves the singular system, for any load in its range. */
export function groundedNetwork(system: LinearSystem): NetworkMatrix {
  const network = networkOf(system);
  if (!system.nullSpace) return network;
  const diagonal = networkDiagonal(network);
  const grounding = network.grounding.slice();
  for (const i of lastUnknowns(system.nullSpace)) grounding[i] = diagonal[i];
  return { ...network, grounding };
}

/** The system with some unknowns held at zero. They keep their rows, cut off from the others. */
export function pinnedSystem(system: LinearSystem, pins: Int32Array): LinearSystem {
  const network = networkOf(system);
  const { rowCount, rowStart, columns } = network.couplings;
  const pinned = new Set(pins);
  const values = network.couplings.values.slice();
  const grounding = network.grounding.slice();
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (; k < rowStart[i + 1]; k++) {
      if (!pinned.has(i) && !pinned.has(columns[k])) continue;
      grounding[i] -= values[k];
      values[k] = 0;
    }
  }
  const { elements, placeOf } = system;
  return systemOfNetwork(
    { couplings: { ...network.couplings, values }, grounding },
    {
      placeOf,
      elements:
        elements &&
        (() => {
          const free = elements();
          return { ...free, terminals: free.terminals.map((i) => (pinned.has(i) ? -1 : i)) };
        }),
    },
  );
}

/** A load in the range, plus so much of the null space that the sine of the angle between is δ. */
export function unbalancedLoad(
  { partOf }: NullSpace,
  load: Float64Array,
  delta: number,
): Float64Array {
  const count = partOf.filter((part) => part >= 0).length;
  const shift = (norm(load) * delta) / Math.sqrt(count * (1 - delta * delta));
  return load.map((entry, i) => (partOf[i] >= 0 ? entry + shift : entry));
}
