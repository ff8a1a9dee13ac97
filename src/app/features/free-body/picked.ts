import { create } from 'zustand';
import type { Point } from '../../../view/projection.ts';

/** The last point clicked, along the mesh's two axes. */
export const usePicked = create<{ at?: Point }>(() => ({}));
