import { create } from 'zustand';
import type { Point } from '../../view/projection.ts';
import { applicable } from '../plugin/registry.ts';
import type { Gesture, StagePointer, Tool } from '../plugin/types.ts';
import { beginGesture, cancelGesture, endGesture } from '../state/document.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useStage } from './projection.ts';

/** The ids of the tools whose hints have done their job. */
export const useUsedTools = create<readonly string[]>(() => []);

export function retireHint(id: string): void {
  useUsedTools.setState((ids) => (ids.includes(id) ? ids : [...ids, id]), true);
}

export function offeredTools(): Tool[] {
  const stage = applicable('stages').at(0)?.id;
  return applicable('tools').filter(({ stages = ['plane'] }) => stage && stages.includes(stage));
}

/** The chosen tool, or the first when this stage does not offer that. */
export function activeTool(): Tool | undefined {
  const tools = offeredTools();
  return tools.find(({ id }) => id === useWorkspace.getState().tool) ?? tools.at(0);
}

export type Input = Omit<StagePointer, 'world' | 'projection'>;

/** Feeds the active tool from any device, and makes each gesture one undo step. */
export class ToolDriver {
  private gesture: Gesture | undefined;

  get pressed(): boolean {
    return this.gesture !== undefined;
  }

  /** Returns whether the tool took the press. */
  press(input: Input): boolean {
    this.cancel();
    const pointer = this.track(input);
    if (!pointer) return false;
    const tool = activeTool();
    if (tool) retireHint(tool.id);
    beginGesture();
    try {
      this.gesture = tool?.begin?.(pointer);
    } finally {
      if (!this.gesture) endGesture();
    }
    return this.pressed;
  }

  move(input: Input): void {
    const pointer = this.track(input);
    if (pointer) this.gesture?.move?.(pointer);
  }

  release(input: Input): void {
    const { gesture } = this;
    const pointer = this.track(input);
    if (!gesture) return;
    this.gesture = undefined;
    try {
      if (pointer) gesture.end?.(pointer);
    } finally {
      endGesture();
    }
  }

  cancel(): void {
    if (!this.gesture) return;
    this.gesture.cancel?.();
    this.gesture = undefined;
    cancelGesture();
  }

  leave(): void {
    useStage.setState({ pointer: undefined });
  }

  private track(input: Input): StagePointer | undefined {
    const { projection } = useStage.getState();
    const pointer = projection && { ...input, projection, world: projection.toWorld(input.screen) };
    useStage.setState({ pointer });
    return pointer;
  }
}

export function distanceBetween(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
