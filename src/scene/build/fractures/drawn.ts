import type { Mesh } from '../../../mesh/types.ts';
import type { SceneFiles } from '../../imports/files.ts';
import type { FractureSet } from '../../types.ts';
import { listShapes } from './shapes.ts';

/**
 * The same fractures in a plane, with a `line` for each row of a table. Every set of that file goes
 * at once, since an earlier one would take back the rows of a later one.
 */
export async function withTableDrawn(
  sets: readonly FractureSet[],
  file: string,
  mesh: Mesh,
  files: SceneFiles,
): Promise<FractureSet[]> {
  const shapes = await listShapes(sets, mesh, files, []);
  return sets.flatMap((set, index): FractureSet[] => {
    if ('group' in set || ('file' in set && set.file !== file)) return [set];
    const properties = Object.entries(set).filter(([key]) => key !== 'file' && key !== 'ids');
    // Lines that were drawn before are named too: a default name goes by the place in the list.
    return shapes.flatMap((shape) =>
      shape.set === index && 'line' in shape
        ? [{ ...Object.fromEntries(properties), name: shape.name, line: shape.line } as FractureSet]
        : [],
    );
  });
}
