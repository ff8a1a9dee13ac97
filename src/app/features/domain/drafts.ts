/** Turns the user's drawing into the scene, or keeps it beside the scene when it cannot be meshed. */
import * as v from 'valibot';
import type { PlanePoint } from '../../../scene/types.ts';
import {
  currentModel,
  currentScene,
  dismissNotice,
  notify,
  openScene,
  useDocument,
  useScene,
} from '../../api.ts';
import { writeNote } from '../keep/tab.ts';
import { freshName, rounded, typicalPermeability } from '../model/measures.ts';
import { takeTool } from '../model/steps.ts';
import { redraw, type Redrawn, type Survey } from './redraw.ts';
import { type Shape, shapesOf } from './shapes.ts';
import { type Sketch, useSketch } from './sketch.ts';

const COMPLAINT = 'drawing';
/** A new region is this much tighter than the rock round it, so that it shows. */
const REGION_CONTRAST = 100;

export function survey(): Survey {
  const model = currentModel();
  return {
    outline: model?.geometry?.outline,
    boundaries: model?.boundaries,
    regionPermeability: rounded(typicalPermeability() / REGION_CONTRAST),
  };
}

function sceneDrawing(): string {
  const { mesh } = currentScene();
  return 'file' in mesh ? mesh.file : JSON.stringify(shapesOf(mesh));
}

export function currentDraft(): Sketch['draft'] {
  const { draft } = useSketch.getState();
  return draft && draft.base === sceneDrawing() ? draft : undefined;
}

export function currentShapes(): readonly Shape[] {
  return currentDraft()?.shapes ?? shapesOf(currentScene().mesh, survey().outline);
}

export function useShapes(): readonly Shape[] {
  useSketch(({ draft }) => draft);
  useScene(({ mesh }) => mesh);
  return currentShapes();
}

export function showDraft(shapes: readonly Shape[]): void {
  useSketch.setState({ draft: { shapes, base: sceneDrawing() } });
}

export function discardDraft(): void {
  useSketch.setState({ draft: undefined, selected: undefined });
  dismissNotice(COMPLAINT);
}

// An undo or another scene leaves nothing to mend.
useDocument.subscribe(() => {
  if (useSketch.getState().draft?.complaint && !currentDraft()) discardDraft();
});

// The scene cannot hold a refused drawing, so the tab does, across a reload.
useSketch.subscribe(({ draft }, before) => {
  if (draft === before.draft) return;
  if (!draft || draft.complaint) writeNote('drawing', draft && JSON.stringify(draft));
});

const storedDraft = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    base: v.string(),
    complaint: v.string(),
    shapes: v.array(
      v.object({
        kind: v.picklist(['outline', 'hole', 'region']),
        points: v.array(v.tuple([v.number(), v.number()])),
        name: v.optional(v.string()),
        cellSize: v.optional(v.number()),
      }),
    ),
  }),
);

/** Brings back the refused drawing in the tab's note, if it was drawn on this scene. */
export function restoreDraft(note: string): void {
  const stored = v.safeParse(storedDraft, note);
  if (!stored.success || stored.output.base !== sceneDrawing()) return writeNote('drawing');
  takeTool('draw');
  keepRefused(stored.output, stored.output.complaint);
}

/** Makes the scene the document, as one undo step, if it proves valid. Resolves to the failure. */
export async function adopt(
  { scene, notices }: Redrawn,
  quiet = false,
): ReturnType<typeof openScene> {
  const failure = await openScene(scene, useDocument.getState().files, { keepView: true, quiet });
  if (!failure) notices.forEach((text) => notify(text));
  return failure;
}

export async function submitShapes(shapes: readonly Shape[]): Promise<void> {
  showDraft(shapes);
  const { draft } = useSketch.getState();
  const failure = await adopt(redraw(currentScene(), shapes, survey()), true);
  if (!draft || useSketch.getState().draft !== draft) return;
  if (!failure) {
    useSketch.setState({ draft: undefined });
    return dismissNotice(COMPLAINT);
  }
  // Another edit got in ahead of it.
  if (failure.name === 'CancelledError') return currentDraft() && submitShapes(shapes);
  const complaint = failure.message.replace(/^mesh: (.)/, (_, first: string) =>
    first.toUpperCase(),
  );
  keepRefused(draft, complaint);
}

function keepRefused(draft: NonNullable<Sketch['draft']>, complaint: string): void {
  useSketch.setState({ draft: { ...draft, complaint } });
  notify(`${complaint} Your drawing is kept: mend it, or discard it.`, {
    key: COMPLAINT,
    tone: 'error',
    title: 'This drawing cannot be used yet',
    action: { label: 'Discard the change', run: discardDraft },
  });
}

export function changeShape(index: number, change: Partial<Shape>): void {
  const shapes = currentShapes();
  void submitShapes(shapes.with(index, { ...shapes[index], ...change }));
}

/** Closes a polygon as what the tool is drawing, and goes back to editing. */
export function closeShape(corners: readonly PlanePoint[]): void {
  const { mode: kind } = useSketch.getState();
  if (kind === 'edit' || corners.length < 3) return;
  const shapes = currentShapes();
  const names = shapes.map(({ name }) => name);
  const shape = {
    kind,
    points: [...corners],
    ...(kind === 'region' && { name: freshName('region', names) }),
  };
  // Where the scene will list it: holes come before regions.
  const regions = shapes.filter((other) => other.kind === 'region').length;
  const index = { outline: 0, hole: shapes.length - regions, region: shapes.length }[kind];
  useSketch.setState({ mode: 'edit', corners: [], selected: { shape: index } });
  void submitShapes(shapes.toSpliced(index, kind === 'outline' ? 1 : 0, shape));
}

/** The outline cannot go, and no shape can have under three corners. */
export function canRemove(target: Sketch['selected']): boolean {
  const shape = target && currentShapes()[target.shape];
  if (!target || !shape) return false;
  return target.corner === undefined ? target.shape > 0 : shape.points.length > 3;
}

export function remove(target: Sketch['selected']): void {
  if (!target || !canRemove(target)) return;
  const { shape, corner } = target;
  const shapes = currentShapes();
  useSketch.setState({ selected: corner === undefined ? undefined : { shape } });
  if (corner === undefined) void submitShapes(shapes.toSpliced(shape, 1));
  else changeShape(shape, { points: shapes[shape].points.toSpliced(corner, 1) });
}
