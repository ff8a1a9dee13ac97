import type { ComponentType } from 'react';
import type { ColourMapId } from '../../view/colour-maps.ts';
import type { Point, Projection } from '../../view/projection.ts';
import type { FieldSource, Quantity } from '../solver/protocol.ts';
import type { ViewSetting } from '../state/view.ts';

/**
 * The default export of `features/NAME/feature.ts`. It is part of the first load, so it should hold
 * little but records: wrap components in React's `lazy`, and `import()` inside functions.
 */
export interface Feature {
  /** Of each of its records that does not say; `darcy` by default. */
  readonly scope?: Scope;
  readonly panels?: readonly Panel[];
  readonly sections?: readonly PanelSection[];
  readonly tools?: readonly Tool[];
  readonly fields?: readonly ColourField[];
  readonly layers?: readonly Layer[];
  readonly overlays?: readonly Overlay[];
  readonly commands?: readonly Command[];
  readonly pages?: readonly Page[];
  readonly stages?: readonly Stage[];
  readonly companions?: readonly Companion[];
  readonly widgets?: readonly Widget[];
  readonly figures?: readonly Figure[];
  readonly openers?: readonly Opener[];
  /** Runs once, when the first scene is open. */
  start?(): void;
  /** Is given the files dropped anywhere on the page. */
  onFiles?(files: File[]): void | Promise<void>;
}

/**
 * Besides Darcy flow, where something is offered: nowhere (`darcy`), in `any` physics, or in those
 * that Darcy's flow drives (`drive`), that read the permeability (`rock`) or the `wells`, that have
 * a velocity (`flow`), or whose solution has a `flux` through each face.
 */
export type Scope = 'darcy' | 'any' | 'drive' | 'rock' | 'wells' | 'flow' | 'flux';

export type Icon = ComponentType<{ size?: number; 'aria-hidden'?: boolean }>;

export interface Contribution {
  readonly id: string;
  /** Lower comes first; 50 by default. */
  readonly order?: number;
  readonly scope?: Scope;
  /** Asked again whenever the scene, the results, the view or the workspace change. */
  applies?(): boolean;
}

/** A tab of the inspector. `view`, `model` and `solver` are always there. */
export interface Panel extends Contribution {
  readonly label: string;
  readonly icon: Icon;
  /** Shown above the panel's sections. */
  readonly Component?: ComponentType;
}

export interface PanelSection extends Contribution {
  readonly panel: string;
  readonly title: string;
  /** Starts closed, and loads when it is opened. */
  readonly collapsed?: boolean;
  readonly Component: ComponentType;
}

/** A mouse, pen or finger, or the keyboard's cursor. */
export interface StagePointer {
  /** Along the mesh's two axes. */
  readonly world: Point;
  readonly screen: Point;
  readonly projection: Projection;
  readonly device: 'mouse' | 'pen' | 'touch' | 'keyboard';
  readonly shift: boolean;
  /** Alt is held, or the pen is upside down. */
  readonly alt: boolean;
}

/** One press, drag and release. Its edits make one undo step, and are taken back on a cancel. */
export interface Gesture {
  move?(pointer: StagePointer): void;
  end?(pointer: StagePointer): void;
  cancel?(): void;
}

export interface Tool extends Contribution {
  readonly label: string;
  readonly icon: Icon;
  readonly shortcut?: string;
  /** One short sentence on how to use it. */
  readonly hint: string;
  /** A CSS cursor; a crosshair by default. */
  readonly cursor?: string;
  /** The stages that offer it; `plane` by default. Other stages handle their own pointers. */
  readonly stages?: readonly string[];
  /** A row of controls above the stage, shown while the tool is chosen. */
  readonly Options?: ComponentType;
  /** Returning nothing lets the drag pan the view. */
  begin?(pointer: StagePointer): Gesture | undefined;
}

/** Something to colour the cells by. */
export interface ColourField extends Contribution, FieldSource {
  readonly label: string;
  readonly colourMap: ColourMapId;
  /** For one of several views of a field: its id, which the first has, its label, and a word for this one. */
  readonly family?: { readonly id: string; readonly label: string; readonly part: string };
  /** Whose unit the colour bar shows. */
  readonly quantity?: Quantity;
}

/** A switch in the View panel. Overlays read its setting. */
export interface Layer extends Contribution {
  readonly label: string;
  readonly icon: Icon;
  readonly shortcut?: string;
  readonly visible: ViewSetting<boolean>;
  /** Shown under the switch while it is on. */
  readonly Options?: ComponentType;
}

/** Lies over the plane stage and lets pointers through. Use `CanvasLayer` and `useProjection`. */
export interface Overlay extends Contribution {
  readonly Component: ComponentType;
}

export type MenuId = 'file' | 'edit' | 'view' | 'explore' | 'help';

export interface Command extends Contribution {
  readonly label: string;
  readonly icon?: Icon;
  /** Such as `b`, `mod+z` or `mod+shift+z`, where `mod` is Ctrl or ⌘. Menus show the first. */
  readonly shortcut?: string | readonly string[];
  /** Lists it in that menu. A rule separates commands whose orders differ in the hundreds. */
  readonly menu?: MenuId;
  run(): void | Promise<void>;
}

/** Covers the workspace at `#/ID` and `#/ID/anything`. */
export interface Page extends Contribution {
  readonly title: string;
  readonly Component: ComponentType;
}

/** Fills the canvas area. The first that applies is shown; `plane` has order 100. */
export interface Stage extends Contribution {
  readonly Component: ComponentType;
}

/** Stands beside the stage in the inspector's place, as a lesson does. The first that applies is shown. */
export interface Companion extends Contribution {
  readonly Component: ComponentType;
}

/** Always mounted: in the top bar, in a dock under the stage, or floating at its top right. */
export interface Widget extends Contribution {
  readonly place: 'topBar' | 'dock' | 'corner';
  readonly Component: ComponentType;
}

export interface FigureProps {
  /** The JSON in the lesson's block. Anyone may have written it, so check what you read. */
  readonly options: Readonly<Record<string, unknown>>;
}

/** What a lesson shows with `figure ID`. It follows the scene on the stage, and fills its width. */
export interface Figure extends Contribution {
  readonly Component: ComponentType<FigureProps>;
}

/** A source of the first scene. Each is tried in order: `?scene=` has 20 and the default 100. */
export interface Opener extends Contribution {
  /** Resolves to whether it opened a scene. */
  open(): Promise<boolean>;
}
