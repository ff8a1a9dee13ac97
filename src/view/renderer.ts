import Renderer from 'three/src/renderers/common/Renderer.js';
import { LinearSRGBColorSpace } from 'three/webgpu';

export interface RendererOptions {
  readonly antialias?: boolean;
  readonly depth?: boolean;
  /** Called with each new renderer, the first and those that replace a lost one. Draw again. */
  onReady(renderer: Renderer): void;
  onFailure(message: string): void;
}

/** WebGPU is given up for WebGL2 after this many losses, and drawing after twice as many. */
const PATIENCE = 2;

/**
 * Keeps a transparent canvas in `container`, on WebGPU or else WebGL2, and replaces it when its
 * device is lost. Colours are not converted on output: materials work in sRGB.
 */
export class RendererHost {
  /** Absent while one is being made. */
  renderer: Renderer | undefined;
  private readonly container: HTMLElement;
  private readonly options: RendererOptions;
  private losses = 0;
  private disposed = false;

  constructor(container: HTMLElement, options: RendererOptions) {
    this.container = container;
    this.options = options;
    void this.start();
  }

  dispose(): void {
    this.disposed = true;
    this.release();
  }

  private async start(): Promise<void> {
    const renderer = await (
      this.losses < PATIENCE
        ? this.open('webgpu').catch(() => this.open('webgl2'))
        : this.open('webgl2')
    ).catch(() => this.options.onFailure('Neither WebGPU nor WebGL2 could be started.'));
    if (!renderer) return;
    if (this.disposed) return void renderer.dispose();

    const { device } = renderer.backend as { device?: GPUDevice };
    const recover = (): void => this.recover(renderer);
    // three says nothing of a device that was destroyed.
    void device?.lost.then(recover);
    renderer.onDeviceLost = recover;
    renderer.domElement.dataset.renderer = device ? 'webgpu' : 'webgl2';
    this.container.append(renderer.domElement);
    this.renderer = renderer;
    this.options.onReady(renderer);
  }

  /** As three's `WebGPURenderer` without lights, and a page downloads only the back end in use. */
  private async open(api: 'webgpu' | 'webgl2'): Promise<Renderer> {
    if (
      api === 'webgpu' &&
      !(await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' }))
    ) {
      throw new Error('There is no WebGPU adapter.');
    }
    const { default: Backend } = await (api === 'webgpu'
      ? import('three/src/renderers/webgpu/WebGPUBackend.js')
      : import('three/src/renderers/webgl-fallback/WebGLBackend.js'));
    const { antialias = false, depth = false } = this.options;
    const parameters = { antialias, depth, alpha: true };
    const renderer = new Renderer(new Backend(parameters), parameters);
    renderer.outputColorSpace = LinearSRGBColorSpace;
    renderer.setClearColor(0, 0);
    await renderer.init();
    return renderer;
  }

  private recover(lost: Renderer): void {
    if (lost !== this.renderer) return;
    this.release();
    if (++this.losses < 2 * PATIENCE) void this.start();
    else this.options.onFailure('The graphics device keeps failing. Try a coarser mesh.');
  }

  private release(): void {
    const { renderer } = this;
    this.renderer = undefined;
    renderer?.domElement.remove();
    // A lost device may refuse to free what it no longer has.
    Promise.resolve(renderer?.dispose()).catch(() => {});
  }
}
