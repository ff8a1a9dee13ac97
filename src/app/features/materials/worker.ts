import { CancelledError } from '../../../core/errors.ts';
import { type MaterialEdges, materialEdges } from '../../../view/physics/material-edges.ts';
import type { QueryContext } from '../../api.ts';

export function edges({ physics }: QueryContext): MaterialEdges {
  if (!physics?.solution) throw new CancelledError();
  const moved = physics.pictures?.withRole('displacement');
  return materialEdges(physics.problem, moved && physics.solution.fields[moved.id]);
}
