import { Scene, Vector2 } from 'three/webgpu';
import type { Colouring } from '../plane-surface.ts';
import { RendererHost } from '../renderer.ts';
import { Body, type Facing } from './body.ts';
import type { SolidCamera } from './camera.ts';
import { Ribbons, type RibbonStyle } from './ribbons.ts';
import type { Surface } from './surface.ts';

const MAX_PIXEL_RATIO = 2;

const LINE_STYLES = {
  frame: { width: 1.3, ghost: 0 },
  streamlines: { width: 3, ghost: 0.4, shaded: true },
  traces: { width: 4.5, ghost: 0.6, shaded: true },
  outline: { width: 3, ghost: 0.6 },
  wells: { width: 6, ghost: 0.45, shaded: true },
  channels: { width: 5, ghost: 0.45, shaded: true },
  arrows: { width: 4.5, ghost: 0.5, tapered: true, shaded: true },
  faceVectors: { width: 4.5, ghost: 0.3, tapered: true, shaded: true },
  skeleton: { width: 3.2, ghost: 0.1, shaded: true },
  pieces: { width: 1.2, ghost: 0 },
  basis: { width: 2.2, ghost: 0.7 },
  particles: { width: 3.8, ghost: 0.4, tapered: true, shaded: true },
} as const satisfies Record<string, RibbonStyle>;

export type LineKind = keyof typeof LINE_STYLES;

export interface LineSet {
  /** x, y, z in the unit box. */
  readonly lines: readonly Float32Array[];
  readonly colour: string;
}

export interface SolidPicture {
  readonly camera: SolidCamera;
  readonly cellCount: number;
  readonly surface: Surface;
  readonly colouring?: Colouring;
  readonly facing: Facing;
}

/** Fractures within a solid, with cells and colours of their own. */
export type Planes = Pick<SolidPicture, 'cellCount' | 'surface' | 'colouring'>;

/** Colours may be of an earlier mesh for a moment. */
function fittingColours({
  colouring,
  cellCount,
}: Pick<SolidPicture, 'colouring' | 'cellCount'>): Colouring | undefined {
  return colouring?.field.positions.length === cellCount ? colouring : undefined;
}

/** Draws a solid or a curved surface with lines in it, when asked and never otherwise. */
export class SolidView {
  private readonly host: RendererHost;
  private readonly scene = new Scene();
  private readonly lineSets = new Map<string, LineSet & { kind: LineKind }>();
  private readonly ribbons = new Map<string, Ribbons>();
  private body: Body | undefined;
  private picture: SolidPicture | undefined;
  private planes: Planes | undefined;
  private planeBody: Body | undefined;
  private frame = 0;

  constructor(container: HTMLElement, onFailure: (message: string) => void) {
    const onReady = (): void => {
      this.clear();
      this.draw();
    };
    this.host = new RendererHost(container, { antialias: true, depth: true, onFailure, onReady });
  }

  /** Draws it in the next frame. */
  show(picture: SolidPicture): void {
    this.picture = picture;
    this.redraw();
  }

  showPlanes(planes: Planes | undefined): void {
    this.planes = planes;
    this.redraw();
  }

  /** Sets of one kind, in other colours, are told apart by `name`. */
  showLines(kind: LineKind, lines: LineSet, name = ''): void {
    this.lineSets.set(kind + name, { ...lines, kind });
    this.redraw();
  }

  /** Draws now. The canvas that it returns can be copied until the current task ends. */
  draw(ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO)): HTMLCanvasElement | undefined {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const { picture, scene } = this;
    const { renderer } = this.host;
    if (!renderer || !picture) return undefined;
    const { viewport, camera, exaggeration } = picture.camera;
    if (!this.body || this.body.capacity < picture.cellCount) {
      this.clear();
      this.body = new Body(picture.cellCount);
      scene.add(this.body.object);
    }
    this.body.update(picture.surface, fittingColours(picture), picture.facing);
    this.updatePlanes();
    for (const [name, { kind, lines, colour }] of this.lineSets) {
      const ribbons = this.ribbons.get(name) ?? new Ribbons(LINE_STYLES[kind]);
      if (!this.ribbons.has(name)) scene.add(ribbons.object);
      this.ribbons.set(name, ribbons);
      ribbons.update(lines, colour, viewport);
    }
    scene.scale.z = exaggeration;

    const resized = !renderer
      .getSize(new Vector2())
      .equals(new Vector2(viewport.width, viewport.height));
    if (resized || renderer.getPixelRatio() !== ratio) {
      renderer.setPixelRatio(ratio);
      renderer.setSize(viewport.width, viewport.height);
    }
    renderer.render(scene, camera);
    return renderer.domElement;
  }

  dispose(): void {
    cancelAnimationFrame(this.frame);
    this.clear();
    this.host.dispose();
  }

  private updatePlanes(): void {
    const { planes } = this;
    if (this.planeBody?.capacity !== planes?.cellCount) {
      this.planeBody?.object.removeFromParent();
      this.planeBody?.dispose();
      this.planeBody = planes && new Body(planes.cellCount);
      if (this.planeBody) this.scene.add(this.planeBody.object);
    }
    if (planes) this.planeBody?.update(planes.surface, fittingColours(planes), 'both');
  }

  private redraw(): void {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  private clear(): void {
    this.scene.clear();
    this.body?.dispose();
    this.planeBody?.dispose();
    this.body = this.planeBody = undefined;
    for (const ribbons of this.ribbons.values()) ribbons.dispose();
    this.ribbons.clear();
  }
}
