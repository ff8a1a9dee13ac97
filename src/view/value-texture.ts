import { int, ivec2, textureLoad } from 'three/tsl';
import { DataTexture, FloatType, type Node, RedFormat } from 'three/webgpu';

/** The widest texture that WebGL2 promises. Its square holds the largest mesh. */
const WIDTH = 2048;

/** A list of floats that a shader can index, on WebGL2 too, which has no storage buffers. */
export class ValueTexture {
  private readonly data: Float32Array;
  private readonly texture: DataTexture;
  private source: Float32Array | undefined;

  constructor(capacity: number) {
    const rows = Math.ceil(capacity / WIDTH);
    this.data = new Float32Array(WIDTH * rows);
    this.texture = new DataTexture(this.data, WIDTH, rows, RedFormat, FloatType);
    this.texture.needsUpdate = true;
  }

  /** Uploads nothing when given the same array again. */
  write(values: Float32Array): void {
    if (values === this.source) return;
    this.source = values;
    this.data.set(values);
    this.texture.needsUpdate = true;
  }

  read(index: Node<'float'>): Node<'float'> {
    const whole = int(index);
    return textureLoad(this.texture, ivec2(whole.mod(WIDTH), whole.div(WIDTH))).r;
  }

  dispose(): void {
    this.texture.dispose();
  }
}
