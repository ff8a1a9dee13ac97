import type { ReactNode } from 'react';
import { Slot } from '../kit/slot.tsx';
import { useApplicable } from '../plugin/registry.ts';
import type { Widget } from '../plugin/types.ts';

export function Widgets({ place }: Pick<Widget, 'place'>): ReactNode {
  return useApplicable('widgets')
    .filter((widget) => widget.place === place)
    .map(({ id, Component }) => (
      <Slot key={id}>
        <Component />
      </Slot>
    ));
}
