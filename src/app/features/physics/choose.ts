import { formatCount } from '../../../core/format.ts';
import type { Scene } from '../../../scene/types.ts';
import {
  currentModel,
  currentScene,
  dismissNotice,
  editScene,
  notify,
  notifyError,
  useView,
} from '../../api.ts';
import { pinLists, scaledGrid } from '../domain/counts.ts';
import { domainBox, rounded, typicalPermeability } from '../model/measures.ts';
import { worker } from './settings.ts';

/** What a switch may change. */
const KEYS = ['physics', 'coefficients', 'conditions', 'boundary', 'strokes', 'solver'] as const;

const COARSER = 'coarser';
const SLOW_FACTOR = 4;
const OPEN_ROCK =
  'Here √K is not small beside the domain, so the walls resist more than the rock does. ' +
  'Paint a barrier or lower K to see the rock steer the flow.';

/** Makes one undo step. */
export async function choosePhysics(id: string): Promise<void> {
  const before = currentScene();
  const switched = await worker
    .switched(before, id)
    .catch((error: unknown) => notifyError(error, 'This physics cannot be chosen'));
  if (!switched || currentScene() !== before) return;
  const { scene: next, quickCells, usesPermeability } = switched;
  const changed = KEYS.filter((key) => JSON.stringify(next[key]) !== JSON.stringify(before[key]));
  editScene(Object.fromEntries(changed.map((key) => [key, next[key]])) as Partial<Scene>);
  useView.setState({ field: undefined, range: null, colourMap: null });
  if (quickCells && coarser(next, quickCells)) offerCoarserMesh(quickCells);
  else dismissNotice(COARSER);
  if (usesPermeability && rockIsOpen()) notify(OPEN_ROCK, { key: OPEN_ROCK });
  else dismissNotice(OPEN_ROCK);
}

/** Whether a wall's drag, which reaches √K into the rock, is felt across a tenth of the domain. */
function rockIsOpen(): boolean {
  return Math.sqrt(typicalPermeability()) > Math.min(...domainBox().size) / 10;
}

/** The change to a mesh that solves quickly, if this one is far from that and can be changed. */
function coarser(scene: Scene, quickCells: readonly number[]): Partial<Scene> | undefined {
  const { cellCount = 0, dimension = 2 } = currentModel()?.mesh ?? {};
  const share = quickCells[dimension === 3 ? 1 : 0] / cellCount;
  const { mesh } = scene;
  if (share > 1 / SLOW_FACTOR) return undefined;
  if ('grid' in mesh)
    return { ...pinLists(scene), mesh: { ...mesh, grid: scaledGrid(mesh.grid, share) } };
  if (!('outline' in mesh) || typeof mesh.cellSize !== 'number') return undefined;
  return { mesh: { ...mesh, cellSize: rounded(mesh.cellSize / Math.sqrt(share)) } };
}

/** Several unknowns of higher degree in each cell cost far more than Darcy's one flux. */
function offerCoarserMesh(quickCells: readonly number[]): void {
  const cells = formatCount(currentModel()?.mesh.cellCount ?? 0);
  notify(`With ${cells} cells, this physics will not keep up with the brush.`, {
    key: COARSER,
    tone: 'warning',
    action: {
      label: 'Use a coarser mesh',
      run: () => editScene((scene) => coarser(scene, quickCells) ?? {}),
    },
  });
}
