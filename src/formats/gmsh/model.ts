import { SHAPES } from '../../mesh/shapes.ts';
import { MeshCollector, TagIndex } from '../mesh-collector.ts';
import { ELEMENT_TYPES, type ElementType, PYRAMID_TYPES } from './element-types.ts';
import type { GmshStream } from './stream.ts';

/** The nodes and elements read so far, in either version of the format. */
export class GmshModel {
  readonly elements = new MeshCollector();
  /** The physical groups of each entity, by "dimension tag". */
  readonly entities = new Map<string, number[]>();
  /** The corners that `readCorners` read last. */
  readonly corners = new Int32Array(8);
  coordinates = new Float64Array(0);
  straightened = false;
  private nodeIndex = new TagIndex(0);
  private readonly stream: GmshStream;

  constructor(stream: GmshStream) {
    this.stream = stream;
  }

  expectNodes(count: number): void {
    if (this.coordinates.length) throw this.stream.fault('there is a second $Nodes section.');
    this.coordinates = new Float64Array(3 * count);
    this.nodeIndex = new TagIndex(count);
  }

  tagNode(node: number, tag: number): void {
    if (this.nodeIndex.get(tag) >= 0) throw this.stream.fault(`node ${tag} is defined twice.`);
    this.nodeIndex.set(tag, node);
  }

  readPosition(node: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.stream.real('a coordinate');
      if (!Number.isFinite(value)) throw this.stream.fault(`a coordinate is ${value}.`);
      this.coordinates[3 * node + axis] = value;
    }
  }

  readType(): ElementType {
    const code = this.stream.int('an element type');
    const type = ELEMENT_TYPES.get(code);
    if (!type) {
      const name = PYRAMID_TYPES.includes(code) ? 'pyramids' : `elements of type ${code}`;
      throw this.stream.fault(`${name} are not supported.`);
    }
    this.straightened ||= type.nodeCount > SHAPES[type.shape].nodes.length;
    return type;
  }

  readCorners({ shape, nodeCount }: ElementType, label: number): void {
    for (let k = 0; k < nodeCount; k++) {
      const tag = this.stream.size('a node number');
      const node = this.nodeIndex.get(tag);
      if (node < 0) throw this.stream.fault(`element ${label} uses node ${tag}, which is missing.`);
      if (k < SHAPES[shape].nodes.length) this.corners[k] = node;
    }
  }
}
