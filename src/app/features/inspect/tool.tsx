import { type ReactNode, useEffect } from 'react';
import { showPanel, usePointer, useWorkspace } from '../../api.ts';
import { partUnder } from './gesture.ts';
import { useMarking } from './hooks.ts';
import { mark, useInspection } from './state.ts';

/** Mounted while the tool is chosen. It opens the panel, and lights what a click would pick. */
export default function InspectTool(): ReactNode {
  const pointer = usePointer();
  useMarking();

  useEffect(() => {
    if (useWorkspace.getState().inspector) showPanel('inspect');
    return useInspection.subscribe(({ picked }, before) => {
      if (picked && picked !== before.picked) showPanel('inspect');
    });
  }, []);

  useEffect(() => {
    if (!pointer) return mark({ lit: undefined });
    let wanted = true;
    partUnder(pointer).then(
      (part) => wanted && mark({ lit: part && [part] }),
      () => mark({ lit: undefined }),
    );
    return () => void (wanted = false);
  }, [pointer]);

  return null;
}
