import { type ComponentType, lazy } from 'react';
import { narrowScreen, type Workspace } from '../../state/workspace.ts';
import {
  activeTool,
  type Gesture,
  type PanelSection,
  type StagePointer,
  type Tool,
  useWorkspace,
} from '../../api.ts';

export type Step = Workspace['step'];

/** Puts a section on one step of the Model panel. */
export function onStep(
  step: Step,
  also = (): boolean => true,
): Pick<PanelSection, 'panel' | 'applies'> {
  return { panel: 'model', applies: () => useWorkspace.getState().step === step && also() };
}

export function showStep(step: Step): void {
  useWorkspace.setState({ step, panel: 'model', inspector: true });
}

/** Chooses a tool from a panel. On a narrow screen the panel makes way for it. */
export function takeTool(tool: string): void {
  useWorkspace.setState({ tool, ...(narrowScreen.matches && { inspector: false }) });
}

/** For a tool that joins the rail only once a panel or a menu has chosen it. */
export function whileChosen(tool: string): () => boolean {
  return () => useWorkspace.getState().tool === tool;
}

export function whileActive(tool: string): () => boolean {
  return () => activeTool()?.id === tool;
}

/** One component of a module that loads on first use. */
export function lazyPart<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, ComponentType>>,
  name: Name,
): ComponentType {
  return lazy<ComponentType>(async () => ({ default: (await load())[name] }));
}

interface ToolModule {
  readonly Options: ComponentType;
  begin(pointer: StagePointer): Gesture | undefined;
}

/** A tool whose code comes with its options. Until they show, a drag pans. */
export function lazyTool(load: () => Promise<ToolModule>): Pick<Tool, 'Options' | 'begin'> {
  let loaded: ToolModule | undefined;
  return {
    Options: lazyPart(async () => (loaded = await load()), 'Options'),
    begin: (pointer) => loaded?.begin(pointer),
  };
}
