import { dot, float, select, uniform, varying, vec3, vertexIndex } from 'three/tsl';
import type { Node } from 'three/webgpu';
import type { PlaneGeometry } from './plane-geometry.ts';
import { ValueTexture } from './value-texture.ts';

/** A field's detail in a shader: the quadratic through the six values of each triangle. */
export class DetailTexture {
  private readonly values: ValueTexture;
  private readonly present = uniform(0);

  constructor({ positions }: PlaneGeometry) {
    // A triangle has six coordinates too.
    this.values = new ValueTexture(positions.length);
  }

  write(detail: Float32Array | undefined): void {
    this.present.value = Number(detail !== undefined);
    if (detail) this.values.write(detail);
  }

  /** The detail at these barycentric weights, under a slope and an offset; or else `plain`. */
  over(plain: Node<'float'>, weights: Node<'vec3'>, scale: Node<'vec2'>): Node<'float'> {
    const first = float(vertexIndex.div(3)).mul(6);
    const read = (k: number): Node<'float'> =>
      this.values.read(first.add(k)).mul(scale.x).add(scale.y);
    const corners = varying(vec3(read(0), read(1), read(2)));
    const midpoints = varying(vec3(read(3), read(4), read(5)));
    const quadratic = dot(corners, weights.mul(weights.mul(2).sub(1))).add(
      dot(midpoints, weights.yzx.mul(weights.zxy)).mul(4),
    );
    return select(this.present.greaterThan(0), quadratic, plain);
  }

  dispose(): void {
    this.values.dispose();
  }
}
