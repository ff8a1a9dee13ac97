import { create } from 'zustand';

export const LONGEST_CLIP_SECONDS = 120;

/** Holds the clip that is being recorded. */
export const useRecording = create<{ seconds?: number; stop?(): void }>(() => ({}));
