import {
  attribute,
  dFdx,
  dFdy,
  dot,
  float,
  mix,
  select,
  smoothstep,
  texture,
  uniform,
  varying,
  vec2,
  vec3,
  vec4,
  vertexIndex,
} from 'three/tsl';
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  LinearFilter,
  Mesh,
  type Node,
  NodeMaterial,
  Vector2,
} from 'three/webgpu';
import { type ColourMapId, RAMP_SIZE, rampTexels } from './colour-maps.ts';
import { DetailTexture } from './detail-texture.ts';
import { BLANK, contourStep, type DisplayField, positionIn, type Range } from './fields.ts';
import { LatticeTexture } from './lattice-texture.ts';
import { extentOf, type PlaneGeometry } from './plane-geometry.ts';
import { markScale, type Projection } from './projection.ts';
import { ValueTexture } from './value-texture.ts';

export interface Colouring {
  readonly field: DisplayField;
  readonly map: ColourMapId;
  /** The values at the two ends of the map. */
  readonly range: Range;
}

export interface PlanePicture {
  readonly geometry: PlaneGeometry;
  /** In place of the geometry's own, for a deformed shape. */
  readonly positions?: Float32Array;
  readonly projection: Projection;
  readonly colouring?: Colouring;
  /** At the nodes, on a linear scale. */
  readonly contours?: DisplayField;
  readonly edges?: boolean;
}

/** How a field has its detail: on lattices of some order, as quadratics (0), or not at all. */
export function detailOrder(field: DisplayField | undefined): number | undefined {
  return field?.detail && (field.order ?? 0);
}

/** In CSS pixels, before `markScale`. */
const CONTOUR_WIDTH = 1.1;
const RIM_WIDTH = 2.6;
const EDGE_WIDTH = 0.9;
const BLANK_GREY = 0.55;

/** The cells of one mesh, with their colours, contours and edges, in a single draw call. */
export class PlaneSurface {
  readonly geometry: PlaneGeometry;
  /** The `detailOrder` that it can draw. Any takes a longer shader. */
  readonly order: number | undefined;
  readonly object: Mesh<BufferGeometry, NodeMaterial>;
  private readonly colours: ValueTexture;
  private readonly levels: ValueTexture;
  private readonly details:
    Record<'colours' | 'levels', DetailTexture | LatticeTexture> | undefined;
  private readonly places: BufferAttribute;
  private readonly ramp = new DataTexture(new Uint8Array(4 * RAMP_SIZE), RAMP_SIZE, 1);
  private map: ColourMapId | undefined;

  /** Clip position = (position - centre) × magnification + focus. */
  private readonly centre = uniform(new Vector2());
  private readonly magnification = uniform(new Vector2());
  private readonly focus = uniform(new Vector2());
  private readonly pixelRatio = uniform(1);
  /** Slope and offset from a field's positions to the ramp's, and to contour numbers. */
  private readonly toRamp = uniform(new Vector2());
  private readonly toLevel = uniform(new Vector2());
  private readonly colourAtNodes = uniform(0);
  private readonly contourOpacity = uniform(0);
  private readonly edgeOpacity = uniform(0);

  constructor(geometry: PlaneGeometry, order?: number) {
    this.order = order;
    const detail = (): DetailTexture | LatticeTexture =>
      order ? new LatticeTexture(geometry, order) : new DetailTexture(geometry);
    if (order !== undefined) this.details = { colours: detail(), levels: detail() };
    this.places = new BufferAttribute(geometry.positions, 2);
    this.geometry = geometry;
    this.colours = new ValueTexture(Math.max(geometry.cellCount, geometry.nodeCount));
    this.levels = new ValueTexture(geometry.nodeCount);
    this.ramp.minFilter = this.ramp.magFilter = LinearFilter;
    const triangles = new BufferGeometry()
      .setAttribute('place', this.places)
      .setAttribute('owner', new BufferAttribute(geometry.owners, 2));
    triangles.setDrawRange(0, geometry.positions.length / 2);
    this.object = new Mesh(triangles, this.material());
    this.object.frustumCulled = false;
  }

  update(picture: PlanePicture, pixelRatio: number): void {
    const { positions = this.geometry.positions, projection, colouring, contours, edges } = picture;
    if (positions !== this.places.array) {
      this.places.array = positions;
      this.places.needsUpdate = true;
    }
    this.place(projection);
    this.pixelRatio.value = pixelRatio * markScale(projection.viewport);
    this.edgeOpacity.value = edges ? 0.45 : 0;
    this.contourOpacity.value =
      contours && !contours.constant && (!contours.order || this.detailOf(contours)) ? 0.62 : 0;
    if (contours) {
      const [low, high] = contours.range;
      const step = contourStep(contours.range);
      this.levels.write(contours.positions);
      this.details?.levels.write(this.detailOf(contours));
      this.toLevel.value.set((high - low) / step, (low / step) % 1);
    }
    if (!colouring) return void this.toRamp.value.set(0, BLANK);
    const { field, map, range } = colouring;
    const [start, end] = field.range.map((value) => positionIn(range, field.scale, value));
    this.colours.write(field.positions);
    this.details?.colours.write(this.detailOf(field));
    this.colourAtNodes.value = Number(field.at === 'node');
    this.toRamp.value.set(end - start, start);
    if (map === this.map) return;
    this.map = map;
    this.ramp.image.data = rampTexels(map);
    this.ramp.needsUpdate = true;
  }

  dispose(): void {
    const { geometry, material } = this.object;
    for (const part of [geometry, material, this.colours, this.levels, this.ramp]) part.dispose();
    for (const part of Object.values(this.details ?? {})) part.dispose();
  }

  /** Colours and contours arrive one after the other, so one may be of an older solution. */
  private detailOf(field: DisplayField): Float32Array | undefined {
    return detailOrder(field) === this.order ? field.detail : undefined;
  }

  private place({ camera, scale, focus, viewport: { width, height } }: Projection): void {
    const { bounds } = this.geometry;
    const extent = extentOf(bounds);
    this.centre.value
      .set(camera.centre[0] - bounds.min[0], camera.centre[1] - bounds.min[1])
      .divideScalar(extent);
    this.magnification.value.set(2 / width, 2 / height).multiplyScalar(scale * extent);
    this.focus.value.set((2 * focus[0]) / width - 1, 1 - (2 * focus[1]) / height);
  }

  private material(): NodeMaterial {
    const owner = attribute<'vec2'>('owner', 'vec2');
    const halved = owner.x.lessThan(0);
    const cell = select(halved, owner.x.negate().sub(1), owner.x);
    const colourIndex = select(this.colourAtNodes.greaterThan(0), owner.y, cell);
    const plainShade = varying(
      this.colours.read(colourIndex).mul(this.toRamp.x).add(this.toRamp.y),
    );
    const plainLevel = varying(this.levels.read(owner.y).mul(this.toLevel.x).add(this.toLevel.y));
    const corner = float(vertexIndex.mod(3));
    const isCorner = (k: number): Node<'float'> => corner.sub(k).abs().min(1).oneMinus();
    const weights = varying(vec3(isCorner(0), isCorner(1), isCorner(2)));
    const shade = this.details?.colours.over(plainShade, weights, this.toRamp) ?? plainShade;
    const level = this.details?.levels.over(plainLevel, weights, this.toLevel) ?? plainLevel;
    // Raising the first coordinate keeps it from vanishing on a quadrilateral's diagonal.
    const barycentric = varying(
      vec3(isCorner(0).add(select(halved, 1e3, 0)), isCorner(1), isCorner(2)),
    );

    const rampAt = shade.clamp().mul(1 - 1 / RAMP_SIZE);
    const mapped = texture(this.ramp, vec2(rampAt.add(0.5 / RAMP_SIZE), 0.5)).rgb;
    const fill = mix(mapped, vec3(BLANK_GREY), float(shade.lessThan(BLANK * 1e-10)));
    const lightness = dot(fill, vec3(0.3, 0.59, 0.11));

    const levelSlope = this.slope(level);
    const toContour = level.sub(level.round()).abs().div(levelSlope);
    // Lines fade where they crowd, which would shimmer, and on a plateau that lies on a level.
    const legible = smoothstep(0.12, 0.3, levelSlope)
      .oneMinus()
      .mul(smoothstep(2e-5, 1e-4, levelSlope.mul(this.magnification.y.max(1))))
      .mul(this.contourOpacity);
    const contour = this.line(toContour, CONTOUR_WIDTH).mul(legible);
    // The lighter the cell, the more a white line needs its dark rim.
    const rim = this.line(toContour, RIM_WIDTH)
      .mul(legible)
      .mul(smoothstep(0.3, 1, lightness));

    const heights = vec3(
      this.slope(barycentric.x),
      this.slope(barycentric.y),
      this.slope(barycentric.z),
    );
    const toEdges = barycentric.div(heights);
    const edge = this.line(toEdges.x.min(toEdges.y).min(toEdges.z), EDGE_WIDTH).mul(
      smoothstep(0.08, 0.5, heights.y.max(heights.z)).mul(0.85).oneMinus(),
    );
    const dark = vec3(0.05, 0.07, 0.12);
    const edgeInk = mix(vec3(1), dark, smoothstep(0.1, 0.3, lightness));
    const meshed = mix(fill, edgeInk, edge.mul(this.edgeOpacity));
    const colour = mix(mix(meshed, dark, rim.mul(0.6)), vec3(1), contour);

    const material = new NodeMaterial();
    const place = attribute<'vec2'>('place', 'vec2');
    material.vertexNode = vec4(
      place.sub(this.centre).mul(this.magnification).add(this.focus),
      0,
      1,
    );
    material.fragmentNode = vec4(colour, 1);
    material.depthTest = material.depthWrite = false;
    material.side = DoubleSide;
    return material;
  }

  /** The change across one CSS pixel. */
  private slope(value: Node<'float'>): Node<'float'> {
    return vec2(dFdx(value), dFdy(value)).length().mul(this.pixelRatio).max(1e-12);
  }

  /** The share of a device pixel that a line covers. Both lengths are in CSS pixels. */
  private line(distance: Node<'float'>, width: number): Node<'float'> {
    return float(width / 2)
      .sub(distance)
      .mul(this.pixelRatio)
      .add(0.5)
      .clamp();
  }
}
