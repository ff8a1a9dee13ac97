import { type ReactNode, useCallback } from 'react';
import { cssColour } from '../../../view/colour-maps.ts';
import {
  activeTool,
  CanvasLayer,
  currentModel,
  type DrawLayer,
  useDerived,
  useScene,
} from '../../api.ts';
import { CHOSEN, strokeLine } from '../domain/pen.ts';
import { domainBox } from '../model/measures.ts';
import { fractureColour, useFractures } from './colours.ts';
import { useChosen } from './sets.ts';

/** Cells are drawn in this many colours, each as one path. */
const SHADES = 48;
/** Lines are a pixel wide when their length is this many diagonals of the domain. */
const CROWD = 40;
const BARRIER = '#14161c';
const RIM = 'rgb(255 255 255 / 0.85)';
/** With more fractures than this, only the chosen one shows its handles. */
const MOST_HANDLES = 60;

export default function FractureOverlay(): ReactNode {
  const editing = useDerived(() => activeTool()?.id === 'fracture');
  return (
    <>
      <Cells />
      {editing && <Handles />}
    </>
  );
}

/** A barrier has no flow along it to show, and is drawn dark with light ticks. */
function Cells(): ReactNode {
  const { picture, colouring } = useFractures();
  const byFlow = fractureColour.use() === 'flow';
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const axes = currentModel()?.mesh.axes;
      if (!picture || !axes) return;
      const { corners, blocking } = picture;
      const shades = Array.from({ length: SHADES }, () => new Path2D());
      const [all, barriers] = [new Path2D(), new Path2D()];
      let length = 0;
      let last = [NaN, NaN];
      blocking.forEach((blocks, cell) => {
        const [from, to] = [0, 3].map((k) =>
          projection.toScreen([corners[6 * cell + k + axes[0]], corners[6 * cell + k + axes[1]]]),
        );
        const position = Math.max(0, Math.min(1, colouring?.field.positions[cell] ?? 0.5));
        const own = blocks && byFlow ? barriers : shades[Math.round(position * (SHADES - 1))];
        for (const path of [all, own]) {
          if (path !== barriers || from[0] !== last[0] || from[1] !== last[1]) path.moveTo(...from);
          path.lineTo(...to);
        }
        if (own === barriers) last = [...to];
        length += Math.hypot(to[0] - from[0], to[1] - from[1]);
      });
      // Thinner as they crowd the picture.
      const width = Math.max(
        1.2,
        Math.min(4, (CROWD * projection.scale * Math.hypot(...domainBox().size)) / length),
      );
      const stroke = (path: Path2D, colour: string, lineWidth: number): void => {
        Object.assign(context, { strokeStyle: colour, lineWidth, lineCap: 'round' }).stroke(path);
      };
      stroke(all, RIM, width * 1.9);
      stroke(all, BARRIER, width * 1.5);
      shades.forEach((path, k) =>
        stroke(path, colouring ? cssColour(colouring.map, k / (SHADES - 1)) : '#8b93a7', width),
      );
      stroke(barriers, BARRIER, width);
      context.setLineDash([0.1, 2.2 * width]);
      stroke(barriers, RIM, width / 2);
    },
    [picture, colouring, byFlow],
  );
  return <CanvasLayer draw={draw} />;
}

function Handles(): ReactNode {
  const sets = useScene((scene) => scene.fractures?.sets) ?? [];
  const chosen = useChosen(({ index }) => index);
  const draw: DrawLayer = (context, projection) =>
    sets.forEach((set, index) => {
      if (!('line' in set) || (sets.length > MOST_HANDLES && index !== chosen)) return;
      const points = set.line.map((point) => projection.toScreen(point));
      const colour = index === chosen ? CHOSEN : '#fff';
      context.setLineDash([5, 7]);
      if (index === chosen) strokeLine(context, new Path2D(`M${points.join('L')}`), colour, 1);
      context.setLineDash([]);
      for (const [x, y] of points) {
        const ring = new Path2D();
        ring.arc(x, y, 5.5, 0, 2 * Math.PI);
        strokeLine(context, ring, colour, 2);
      }
    });
  return <CanvasLayer draw={draw} transient />;
}
