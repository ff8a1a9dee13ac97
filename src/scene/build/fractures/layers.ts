import { InputError, withPlace } from '../../../core/errors.ts';
import { buildMesh } from '../../../mesh/build.ts';
import { faceNodes, partFaces } from '../../../mesh/faces.ts';
import { ElementCollector } from '../../../mesh/fractures/cutter.ts';
import { type Overlap, Overlaps } from '../../../mesh/fractures/overlaps.ts';
import { QUADRILATERAL, SEGMENT, TRIANGLE } from '../../../mesh/shapes.ts';
import { describeSheets } from '../../../mesh/sheets/layout.ts';
import { allIndices } from '../../../mesh/subset.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { boxRound, pointAt } from '../../../mesh/vectors.ts';
import { type Contact, hangsOutside } from '../../../problem/fractures.ts';
import type { Element, Placement } from './placement.ts';

const SHAPE_BY_NODES = [-1, -1, SEGMENT, TRIANGLE, QUADRILATERAL];
/** Joining moves each end of a fracture by a few times the tolerance at most. */
const END_SLACK = 8;

/** The cells of a layer, and where they lie. */
export interface LayerMesh {
  readonly mesh: Mesh;
  readonly contact: Contact;
}

export interface Layering {
  /** With a flux for each wall of a fracture. */
  readonly rock: Mesh;
  readonly layers: readonly LayerMesh[];
  readonly notices: readonly string[];
}

interface Located extends Element {
  readonly face: number;
  readonly overlaps: readonly Overlap[];
}

/** Meshes of the fractures within the active rock, and of their channels. */
export function layerMeshes(placement: Placement, rock: Mesh, fitting: boolean): Layering {
  const { shapes } = placement;
  const elements = mergeTwins(placement.elements);
  const isChannel = ({ nodes }: Element): boolean => rock.dimension === 3 && nodes.length === 2;
  const isGroup = ({ owners }: Element): boolean => 'group' in shapes[owners[0]];
  // A drawn fracture is clipped to the rock, but a mesh's own may stick out of it.
  const cells = locate(
    elements.filter((element) => !isChannel(element)),
    rock,
    placement,
    fitting,
  ).filter((cell) =>
    cell.face >= 0
      ? rock.faceStart[cell.face + 1] - rock.faceStart[cell.face] > 1
      : isGroup(cell) || (!fitting && cell.overlaps.length > 0),
  );
  const layers = cells.length > 0 ? [meshLayer(cells, placement, rock, fitting)] : [];
  const channels = elements.filter(isChannel);
  if (channels.length > 0) {
    if (layers.length === 0) {
      throw new InputError(
        `fractures: "${shapes[channels[0].owners[0]].name}" is a channel, which exchanges water only ` +
          'with a fracture that it lies in, and there is none.',
      );
    }
    layers.push(
      meshLayer(locate(channels, layers[0].mesh, placement, fitting), placement, rock, fitting),
    );
  }
  const walls = layers[0]?.contact.faces.filter((face) => face >= 0) ?? [];
  const notices = describeLosses(placement, layers, [...cells, ...channels]);
  return { rock: walls.length > 0 ? partFaces(rock, walls) : rock, layers, notices };
}

const keyOf = (nodes: Iterable<number>): string => Int32Array.from(nodes).sort().join();

function mergeTwins(elements: readonly Element[]): Element[] {
  const merged = new Map<string, Element>();
  for (const element of elements) {
    const key = keyOf(element.nodes);
    const twin = merged.get(key);
    merged.set(
      key,
      twin ? { ...twin, owners: [...new Set([...twin.owners, ...element.owners])] } : element,
    );
  }
  return [...merged.values()];
}

/** The face that each element is; and where it is none, or need not be, the cells that it cuts. */
function locate(
  elements: Element[],
  host: Mesh,
  placement: Placement,
  fitting: boolean,
): Located[] {
  const { coordinates, tolerance } = placement;
  const isUsed = new Uint8Array(coordinates.length / 3);
  for (const { nodes } of elements) for (const node of nodes) isUsed[node] = 1;
  const faces = new Map<string, number>();
  const corners = new Int32Array(4);
  for (let face = 0; face < host.faceCount; face++) {
    const count = faceNodes(host, face, corners);
    if (isUsed[corners[0]] && isUsed[corners[1]])
      faces.set(keyOf(corners.subarray(0, count)), face);
  }
  const overlaps = new Overlaps(host, tolerance);
  return elements.map((element) => {
    const face = faces.get(keyOf(element.nodes)) ?? -1;
    if (face >= 0 && fitting) return { ...element, face, overlaps: [] };
    return {
      ...element,
      face,
      overlaps: overlaps.of(element.nodes.map((node) => pointAt(coordinates, node))),
    };
  });
}

function meshLayer(
  cells: Located[],
  placement: Placement,
  rock: Mesh,
  fitting: boolean,
): LayerMesh {
  const elements = new ElementCollector();
  const members = placement.shapes.map((): number[] => []);
  const pointStart = new Int32Array(cells.length + 1);
  const points: number[] = [];
  const hosts: number[] = [];
  cells.forEach(({ nodes, owners, overlaps }, cell) => {
    elements.add(SHAPE_BY_NODES[nodes.length], nodes);
    for (const owner of owners) members[owner].push(cell);
    for (const overlap of overlaps) {
      points.push(...overlap.points);
      while (4 * hosts.length < points.length) hosts.push(overlap.cell);
    }
    pointStart[cell + 1] = hosts.length;
  });
  const regions = placement.shapes.map(({ name }, k) => ({
    name,
    members: Int32Array.from(members[k]),
  }));
  const source = {
    coordinates: placement.coordinates,
    cells: elements.finish(),
    regions,
    marks: rock.marks,
  };
  const mesh = withPlace('fractures', () => buildMesh(source));
  const bounds = boxRound([mesh, rock].flatMap(({ bounds: { min, max } }) => [min, max]));
  return {
    mesh: { ...partFaces(mesh, allIndices(mesh.faceCount)), axes: rock.axes, bounds },
    contact: {
      faces: Int32Array.from(cells, ({ face }) => (fitting ? face : -1)),
      pointStart,
      points: Float64Array.from(points),
      hosts: Int32Array.from(hosts),
    },
  };
}

/** Every fracture that is not all there, or not on its own, is named. */
function describeLosses(
  { shapes, measures, tolerance }: Placement,
  layers: readonly LayerMesh[],
  cells: readonly Element[],
): string[] {
  const merged = new Set(cells.flatMap(({ owners }) => (owners.length > 1 ? owners : [])));
  const fates = shapes.map(({ name }, k) => {
    const layer = layers.find(({ mesh }) => mesh.regions[k].members.length > 0);
    if (!layer) return { name, k, isGone: true };
    const { mesh, contact } = layer;
    const { members } = mesh.regions[k];
    const kept = members.reduce((sum, cell) => sum + mesh.cellVolumes[cell], 0);
    const slack = END_SLACK * tolerance * (mesh.dimension === 1 ? 1 : Math.sqrt(measures[k]));
    const isLoose = members.every((cell) => hangsOutside(contact, cell));
    return { name, k, isClipped: kept < measures[k] - slack, isLoose };
  });
  const report = (what: string, holds: (fate: (typeof fates)[number]) => unknown): string[] =>
    fates.some(holds) ? [`${what}: ${describeSheets(fates.filter(holds))}.`] : [];
  return [
    ...report(
      'Left out, being outside the rock, on its boundary, hidden in another or too small',
      ({ isGone }) => isGone,
    ),
    ...report('Clipped to the rock', ({ isClipped }) => isClipped),
    ...report('Merged where they overlap, with their apertures added', ({ k }) => merged.has(k)),
    ...report(
      'Exchanging no water, for lying outside the rock, or as a channel in no fracture',
      ({ isLoose }) => isLoose,
    ),
  ];
}
