import type { ReactNode } from 'react';
import type { Part } from '../../../mesh/pick.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { partName } from './names.ts';
import { mark, useInspection } from './state.ts';

/** Handlers that light parts of the mesh while an element is pointed at or focused. */
export function lighting(lit: readonly Part[]): Record<string, () => void> {
  const [on, off] = [(): void => mark({ lit }), (): void => mark({ lit: undefined })];
  return { onPointerEnter: on, onPointerLeave: off, onFocus: on, onBlur: off };
}

/** The name of a part, which picks it unless a lesson keeps to the other kind. */
export function PartLink({ mesh, part }: { mesh: Mesh; part: Part }): ReactNode {
  const barred = useInspection(({ only }) => only !== undefined && only !== part.kind);
  if (barred) return <span {...lighting([part])}>{partName(mesh, part)}</span>;
  return (
    <button
      type="button"
      className="part-link"
      {...lighting([part])}
      onClick={() => mark({ picked: part, lit: undefined })}
    >
      {partName(mesh, part)}
    </button>
  );
}
