import {
  attribute,
  dFdx,
  dFdy,
  float,
  mix,
  positionView,
  texture,
  uniform,
  varying,
  vec2,
  vec3,
  vec4,
} from 'three/tsl';
import {
  BackSide,
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  FrontSide,
  Group,
  LinearFilter,
  LineSegments,
  Mesh,
  NodeMaterial,
  Vector2,
} from 'three/webgpu';
import { type ColourMapId, RAMP_SIZE, rampTexels } from '../colour-maps.ts';
import { BLANK, positionIn } from '../fields.ts';
import type { Colouring } from '../plane-surface.ts';
import { ValueTexture } from '../value-texture.ts';
import type { Surface } from './surface.ts';

/** Which faces are drawn. A closed body needs only the near ones, and its far ones open it. */
export type Facing = keyof typeof SIDES;

const SIDES = { near: FrontSide, far: BackSide, both: DoubleSide };
const BLANK_GREY = 0.55;
/** The brightness of a face that the light only grazes. It is high, so that colours stay readable. */
const SHADOW = 0.68;

/** The visible faces of one mesh, coloured by cell. */
export class Body {
  /** The most cells that it can colour. */
  readonly capacity: number;
  readonly object = new Group();
  private readonly faces = new Mesh(new BufferGeometry(), new NodeMaterial());
  private readonly edges = new LineSegments(new BufferGeometry(), new NodeMaterial());
  private readonly colours: ValueTexture;
  private readonly ramp = new DataTexture(new Uint8Array(4 * RAMP_SIZE), RAMP_SIZE, 1);
  /** Slope and offset from a field's positions to the ramp's. */
  private readonly toRamp = uniform(new Vector2());
  private map: ColourMapId | undefined;
  private surface: Surface | undefined;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.colours = new ValueTexture(capacity);
    this.ramp.minFilter = this.ramp.magFilter = LinearFilter;

    const value = this.colours.read(attribute<'float'>('cell', 'float'));
    const shade = varying(value.mul(this.toRamp.x).add(this.toRamp.y));
    const along = shade
      .clamp()
      .mul(RAMP_SIZE - 1)
      .add(0.5)
      .div(RAMP_SIZE);
    const fill = mix(
      texture(this.ramp, vec2(along, 0.5)).rgb,
      vec3(BLANK_GREY),
      float(shade.lessThan(BLANK * 1e-10)),
    );
    const normal = dFdx(positionView).normalize().cross(dFdy(positionView).normalize()).normalize();
    const light = normal
      .dot(vec3(-0.3, 0.6, 0.74))
      .abs()
      .mul(1.1)
      .min(1);
    const { material } = this.faces;
    material.fragmentNode = vec4(fill.mul(mix(SHADOW, 1, light)), 1);
    material.polygonOffset = true;
    material.polygonOffsetFactor = material.polygonOffsetUnits = 1;
    this.edges.material.fragmentNode = vec4(0.04, 0.06, 0.12, 0.3);
    this.edges.material.transparent = true;
    this.edges.material.depthWrite = this.faces.frustumCulled = this.edges.frustumCulled = false;
    this.object.add(this.faces, this.edges);
  }

  update(surface: Surface, colouring: Colouring | undefined, facing: Facing): void {
    if (surface !== this.surface) this.load(surface);
    const { material } = this.faces;
    const side = SIDES[facing];
    material.needsUpdate = side !== material.side;
    material.side = side;
    this.faces.visible = surface.triangles.length > 0;
    this.edges.visible = surface.edges.length > 0 && facing !== 'far';
    if (!colouring) return void this.toRamp.value.set(0, BLANK);
    const { field, map, range } = colouring;
    const [low, high] = field.range.map((value) => positionIn(range, field.scale, value));
    this.toRamp.value.set(high - low, low);
    this.colours.write(field.positions);
    if (map !== this.map) {
      this.ramp.image.data = rampTexels((this.map = map));
      this.ramp.needsUpdate = true;
    }
  }

  dispose(): void {
    const parts = [this.faces, this.edges].flatMap(({ geometry, material }) => [
      geometry,
      material,
    ]);
    for (const part of [...parts, this.colours, this.ramp]) part.dispose();
  }

  private load(surface: Surface): void {
    this.surface = surface;
    const geometry = (indices: Uint32Array): BufferGeometry =>
      new BufferGeometry()
        .setAttribute('position', new BufferAttribute(surface.positions, 3))
        .setIndex(new BufferAttribute(indices, 1));
    this.faces.geometry.dispose();
    this.edges.geometry.dispose();
    this.faces.geometry = geometry(surface.triangles).setAttribute(
      'cell',
      new BufferAttribute(surface.cells, 1),
    );
    this.edges.geometry = geometry(surface.edges);
  }
}
