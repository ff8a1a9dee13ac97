import { float, select, uniform, varying, vertexIndex } from 'three/tsl';
import type { Node } from 'three/webgpu';
import { latticeSize } from './lattice.ts';
import type { PlaneGeometry } from './plane-geometry.ts';
import { ValueTexture } from './value-texture.ts';

/** A field's detail in a shader: linear between the points of a lattice on each triangle. */
export class LatticeTexture {
  private readonly values: ValueTexture;
  private readonly present = uniform(0);
  private readonly order: number;

  constructor({ positions }: PlaneGeometry, order: number) {
    this.order = order;
    this.values = new ValueTexture((positions.length / 6) * latticeSize(order));
  }

  write(detail: Float32Array | undefined): void {
    this.present.value = Number(detail !== undefined);
    if (detail) this.values.write(detail);
  }

  /** The detail at these barycentric weights, under a slope and an offset; or else `plain`. */
  over(plain: Node<'float'>, weights: Node<'vec3'>, scale: Node<'vec2'>): Node<'float'> {
    const { order } = this;
    const first = varying(float(vertexIndex.div(3)))
      .round()
      .mul(latticeSize(order));
    const read = (i: Node<'float'>, j: Node<'float'>): Node<'float'> =>
      this.values.read(
        first
          .add(j.mul(float(order + 1.5).sub(j.div(2))))
          .add(i)
          .round(),
      );
    // Beyond the triangle, where derivatives are taken, the nearest small triangle is extended.
    const [u, v] = [weights.y.mul(order), weights.z.mul(order)];
    const j = v.floor().clamp(0, order - 1);
    const last = float(order - 1).sub(j);
    const i = u.floor().max(0).min(last);
    const [s, t] = [u.sub(i), v.sub(j)];
    const flipped = float(s.add(t).greaterThan(1).and(i.lessThan(last)));
    const third = s.add(t).oneMinus().mul(flipped.mul(-2).add(1));
    const value = read(i.add(flipped), j.add(flipped))
      .mul(third)
      .add(read(i.add(1), j).mul(s.sub(third.mul(flipped))))
      .add(read(i, j.add(1)).mul(t.sub(third.mul(flipped))));
    return select(this.present.greaterThan(0), value.mul(scale.x).add(scale.y), plain);
  }

  dispose(): void {
    this.values.dispose();
  }
}
