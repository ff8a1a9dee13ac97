import {
  attribute,
  cameraProjectionMatrix,
  mix,
  modelViewMatrix,
  positionGeometry,
  smoothstep,
  uniform,
  varying,
  vec2,
  vec3,
  vec4,
} from 'three/tsl';
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  GreaterDepth,
  Group,
  LinearSRGBColorSpace,
  Mesh,
  NodeMaterial,
  Vector2,
} from 'three/webgpu';
import type { Viewport } from '../projection.ts';

export interface RibbonStyle {
  /** In CSS pixels. */
  readonly width: number;
  /** Whether a line thins from its first point to its last, as a trail does. */
  readonly tapered?: boolean;
  /** How strongly the parts behind a surface show through it, from 0 to 1. */
  readonly ghost: number;
  /** Whether the edges are dark, which makes a line look round and parts it from those behind. */
  readonly shaded?: boolean;
}

/** Lifts a line off a surface that it lies in, as a share of the depth range. */
const DEPTH_BIAS = 6e-4;

/** Polylines of a fixed width on the screen, which neither WebGPU nor WebGL2 draws by itself. */
export class Ribbons {
  readonly object = new Group();
  private readonly style: RibbonStyle;
  private readonly colour = uniform(new Color());
  private readonly screen = uniform(new Vector2());
  private readonly meshes: Mesh<BufferGeometry, NodeMaterial>[];
  private lines: readonly Float32Array[] | undefined;
  private layout = '';

  constructor(style: RibbonStyle) {
    this.style = style;
    const geometry = new BufferGeometry();
    this.meshes = [false, true].map((hidden) => {
      const mesh = new Mesh(geometry, this.material(hidden));
      mesh.frustumCulled = false;
      // What is hidden is judged against the surface alone, before any line is drawn.
      mesh.renderOrder = hidden ? 1 : 2;
      return mesh;
    });
    this.object.add(...this.meshes.slice(0, style.ghost > 0 ? 2 : 1));
  }

  /** Each line is x, y, z in the unit box. `colour` is CSS. */
  update(lines: readonly Float32Array[], colour: string, { width, height }: Viewport): void {
    this.colour.value.setStyle(colour, LinearSRGBColorSpace);
    this.screen.value.set(width, height);
    this.object.visible = lines.some((line) => line.length > 3);
    if (lines === this.lines || !this.object.visible) return;
    this.lines = lines;
    const layout = lines.map((line) => line.length).join();
    if (layout !== this.layout) this.allocate(lines);
    this.layout = layout;

    const { position, tangent } = this.meshes[0].geometry.attributes;
    let at = 0;
    for (const line of lines) {
      for (let k = 0; k < line.length; k += 3, at += 6) {
        const before = Math.max(0, k - 3);
        const after = Math.min(line.length - 3, k + 3);
        for (let i = 0; i < 6; i++) {
          position.array[at + i] = line[k + (i % 3)];
          tangent.array[at + i] = line[after + (i % 3)] - line[before + (i % 3)];
        }
      }
    }
    position.needsUpdate = tangent.needsUpdate = true;
  }

  dispose(): void {
    for (const { geometry, material } of this.meshes) {
      geometry.dispose();
      material.dispose();
    }
  }

  /** Two vertices for each point. An offset is across the line, along it at an end, and a scale. */
  private allocate(lines: readonly Float32Array[]): void {
    const pointCount = lines.reduce((sum, line) => sum + line.length / 3, 0);
    const offsets = new Float32Array(6 * pointCount);
    const triangles: number[] = [];
    let vertex = 0;
    for (const line of lines) {
      const count = line.length / 3;
      for (let k = 0; k < count; k++, vertex += 2) {
        const share = this.style.tapered ? 1 - k / count : 1;
        const cap = Number(k === count - 1) - Number(k === 0);
        offsets.set([-1, cap, share, 1, cap, share], 3 * vertex);
        if (k > 0) triangles.push(vertex - 2, vertex - 1, vertex, vertex, vertex - 1, vertex + 1);
      }
    }
    const geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(new Float32Array(6 * pointCount), 3))
      .setAttribute('tangent', new BufferAttribute(new Float32Array(6 * pointCount), 3))
      .setAttribute('offset', new BufferAttribute(offsets, 3))
      .setIndex(new BufferAttribute(Uint32Array.from(triangles), 1));
    this.meshes[0].geometry.dispose();
    for (const mesh of this.meshes) mesh.geometry = geometry;
  }

  private material(hidden: boolean): NodeMaterial {
    const { width, ghost, shaded } = this.style;
    const toClip = cameraProjectionMatrix.mul(modelViewMatrix);
    const offset = attribute<'vec3'>('offset', 'vec3');
    const here = toClip.mul(vec4(positionGeometry, 1));
    const change = toClip.mul(vec4(attribute<'vec3'>('tangent', 'vec3'), 0));
    const heading = change.xy
      .mul(here.w)
      .sub(here.xy.mul(change.w))
      .mul(this.screen)
      .add(1e-9)
      .normalize();
    const across = vec2(heading.y.negate(), heading.x).mul(offset.x);
    const reach = offset.z.mul(hidden ? 0.6 * width : width);
    const shift = across.add(heading.mul(offset.y)).mul(reach).div(this.screen);
    const rim = smoothstep(0.35, 1, varying(offset.x).abs()).mul(shaded && !hidden ? 0.62 : 0);

    const material = new NodeMaterial();
    material.vertexNode = here.add(vec4(shift, -DEPTH_BIAS, 0).mul(here.w));
    material.fragmentNode = vec4(mix(this.colour, vec3(0.04, 0.06, 0.12), rim), hidden ? ghost : 1);
    material.side = DoubleSide;
    material.transparent = material.forceSinglePass = true;
    material.depthWrite = !hidden;
    if (hidden) material.depthFunc = GreaterDepth;
    return material;
  }
}
