import { create } from 'zustand';
import type { PlanePoint } from '../../../scene/types.ts';
import { takeTool } from '../model/steps.ts';
import type { Shape } from './shapes.ts';

/** The Draw tool's state, which is not part of the scene. */
export interface Sketch {
  /** What the next clicks draw; `edit` moves what is there. */
  readonly mode: 'edit' | Shape['kind'];
  /** The corners of the polygon under way. */
  readonly corners: readonly PlanePoint[];
  readonly selected?: { readonly shape: number; readonly corner?: number };
  readonly snapping: boolean;
  /** A drawing that is being dragged or meshed, or was refused. It holds while the scene's is `base`. */
  readonly draft?: {
    readonly shapes: readonly Shape[];
    readonly base: string;
    readonly complaint?: string;
  };
}

export const useSketch = create<Sketch>(() => ({ mode: 'edit', corners: [], snapping: true }));

export function startShape(mode: Sketch['mode']): void {
  useSketch.setState({ mode, corners: [], selected: undefined });
  takeTool('draw');
}
