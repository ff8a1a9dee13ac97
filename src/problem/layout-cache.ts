import type { Mesh } from '../mesh/types.ts';
import type { Problem } from './types.ts';

/**
 * Remembers the last result of `build` for each mesh. It returns the same object for as long as
 * the problem's layout lasts: the mesh, the kind of condition on each face and the number of links.
 */
export function cachedByLayout<T>(build: (problem: Problem) => T): (problem: Problem) => T {
  const known = new WeakMap<Mesh, { kinds: Uint8Array; linkCount: number; result: T }>();
  return (problem) => {
    const { kinds } = problem.boundary;
    const linkCount = problem.links.length;
    let last = known.get(problem.mesh);
    if (last?.linkCount !== linkCount || last.kinds.some((kind, k) => kind !== kinds[k])) {
      known.set(problem.mesh, (last = { kinds, linkCount, result: build(problem) }));
    }
    return last.result;
  };
}
