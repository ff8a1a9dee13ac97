import type { Readings } from '../../../../lessons/formulas.ts';
import type { Scene } from '../../../../scene/types.ts';
import type { Theme } from '../../../state/workspace.ts';

/** What the page asks of the second copy of the app that it holds in a frame. */
export interface TwinApi {
  /** Opens the scene and solves it. Resolves to nothing if another scene overtakes it. */
  solve(scene: Scene): Promise<Readings | undefined>;
  setView(view: Scene['view']): void;
  setLook(look: { theme: Theme; presenting: boolean; margins?: string }): void;
  /** The stage with its colour bar, as a data URL, once everything on it has been drawn. */
  picture(): Promise<string | undefined>;
}

/** The frame's first message: it now answers calls. */
export const TWIN_READY = 'darcylab-twin-ready';
