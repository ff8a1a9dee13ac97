import { OrthographicCamera, Scene, Vector2 } from 'three/webgpu';
import { detailOrder, type PlanePicture, PlaneSurface } from './plane-surface.ts';
import { RendererHost } from './renderer.ts';

/** Sharper than this costs fill rate and shows nothing more. */
const MAX_PIXEL_RATIO = 2;

/** Draws fields on a plane mesh, when asked and never otherwise. A page may hold several. */
export class PlaneView {
  private readonly host: RendererHost;
  private readonly scene = new Scene();
  /** The surface places its own vertices, but three wants a camera. */
  private readonly camera = new OrthographicCamera();
  private surface: PlaneSurface | undefined;
  private picture: PlanePicture | undefined;
  private frame = 0;

  constructor(container: HTMLElement, onFailure: (message: string) => void) {
    this.host = new RendererHost(container, {
      onFailure,
      onReady: (renderer) => {
        renderer.sortObjects = false;
        this.dropSurface();
        this.draw();
      },
    });
  }

  /** Draws it in the next frame. */
  show(picture: PlanePicture): void {
    this.picture = picture;
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  /** Draws now. The canvas that it returns can be copied until the current task ends. */
  draw(pixelRatio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO)): HTMLCanvasElement | undefined {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const { picture, host } = this;
    const { renderer } = host;
    if (!renderer || !picture) return undefined;
    const order = detailOrder(picture.colouring?.field) ?? detailOrder(picture.contours);
    if (
      this.surface?.geometry !== picture.geometry ||
      (order !== undefined && order !== this.surface.order)
    ) {
      this.dropSurface();
      this.surface = new PlaneSurface(picture.geometry, order);
      this.scene.add(this.surface.object);
    }
    const { width, height } = picture.projection.viewport;
    const size = renderer.getSize(new Vector2());
    if (size.x !== width || size.y !== height || renderer.getPixelRatio() !== pixelRatio) {
      renderer.setPixelRatio(pixelRatio);
      renderer.setSize(width, height);
    }
    this.surface.update(picture, pixelRatio);
    renderer.render(this.scene, this.camera);
    return renderer.domElement;
  }

  dispose(): void {
    cancelAnimationFrame(this.frame);
    this.dropSurface();
    this.host.dispose();
  }

  private dropSurface(): void {
    this.scene.clear();
    this.surface?.dispose();
    this.surface = undefined;
  }
}
