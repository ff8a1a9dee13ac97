import { Popover } from 'radix-ui';
import { lazy, type ReactNode, useCallback } from 'react';
import { tracePolylines } from '../../../view/marks.ts';
import type { Projection } from '../../../view/projection.ts';
import {
  activeTool,
  type BoundaryPiece,
  CanvasLayer,
  type DrawLayer,
  useDerived,
  useProjection,
  useResults,
  useStage,
} from '../../api.ts';
import { themeColour } from '../../kit/index.tsx';
import { Slot } from '../../kit/slot.tsx';
import { lookOf, pieceNear, useEditing, useFlowText, useLook } from './conditions.ts';
import { useStretch } from './stretch-gesture.ts';

const BoundaryEditor = lazy(() => import('./editor.tsx'));

/** Pixels from a boundary to the middle of its label. */
const LABEL_OFFSET = 19;
/** With more names than this, those without a condition go unlabelled. */
const MOST_LABELS = 8;

export function BoundaryLines(): ReactNode {
  const model = useResults((results) => results.model);
  const editing = useEditing(({ name }) => name);
  const hovered = useStage(({ pointer }) =>
    pointer && activeTool()?.id === 'boundary' ? pieceNear(pointer)?.name : undefined,
  );
  const dragged = useStretch(({ line }) => line);
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      if (!model) return;
      context.lineJoin = context.lineCap = 'round';
      for (const { name, lines } of model.boundaries) {
        const { kind } = lookOf(model.scene, name);
        context.beginPath();
        tracePolylines(context, projection, lines);
        if (!dragged && (name === hovered || name === editing)) {
          context.strokeStyle = `${themeColour('accent')}66`;
          context.lineWidth = 14;
          context.stroke();
        }
        if (kind === 'wall') continue;
        context.strokeStyle = themeColour(kind);
        context.lineWidth = 5;
        context.stroke();
      }
      if (!dragged) return;
      context.beginPath();
      tracePolylines(context, projection, [dragged.flat()]);
      context.strokeStyle = themeColour('accent');
      context.lineWidth = 9;
      context.stroke();
    },
    [model, hovered, editing, dragged],
  );
  return <CanvasLayer draw={draw} />;
}

export function BoundaryLabels(): ReactNode {
  const pieces = useResults(({ model }) => model?.boundaries) ?? [];
  const projection = useProjection();
  return (
    projection &&
    pieces.map((piece) => (
      <Label
        key={piece.name}
        piece={piece}
        projection={projection}
        crowded={pieces.length > MOST_LABELS}
      />
    ))
  );
}

function Label(props: {
  piece: BoundaryPiece;
  projection: Projection;
  crowded: boolean;
}): ReactNode {
  const { name, anchor } = props.piece;
  const { kind, text } = useLook(name);
  // A label must not take the click that is meant for a corner.
  const drawing = useDerived(() => activeTool()?.id === 'draw');
  const needless = props.crowded || /^hole\d+$/.test(name);
  if (!anchor || (needless && kind === 'wall')) return null;
  const [x, y] = props.projection.toScreen(anchor.at);
  const { width, height } = props.projection.viewport;
  if (x < 0 || x > width || y < 0 || y > height) return null;
  const [nx, ny] = anchor.normal;
  return (
    <button
      className="boundary-label"
      data-kind={kind}
      inert={drawing}
      aria-label={`${name}: ${text}`}
      aria-haspopup="dialog"
      style={{
        left: x + LABEL_OFFSET * nx,
        top: y - LABEL_OFFSET * ny,
        rotate: Math.abs(nx) > Math.abs(ny) ? '-90deg' : undefined,
      }}
      onClick={() => useEditing.setState({ name, at: anchor.at })}
    >
      {text}
    </button>
  );
}

export function BoundaryPopover(): ReactNode {
  const { name = '', at } = useEditing();
  const exists = useResults(({ model }) => model?.boundaries.some((piece) => piece.name === name));
  const projection = useProjection();
  const flow = useFlowText(name);
  if (!at || !exists || !projection) return null;
  const [left, top] = projection.toScreen(at);
  const close = (): void => useEditing.setState({}, true);
  return (
    <Popover.Root key={`${name} ${left} ${top}`} open modal onOpenChange={close}>
      <Popover.Anchor style={{ position: 'absolute', left, top }} />
      <Popover.Portal>
        <Popover.Content
          className="popover stack"
          aria-label={`Boundary ${name}`}
          sideOffset={14}
          collisionPadding={12}
          // A field commits when it loses focus, which unmounting does not make it do.
          onInteractOutside={() => (document.activeElement as HTMLElement | null)?.blur()}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            document.querySelector<HTMLElement>('.surface')?.focus();
          }}
        >
          <header>
            <strong>{name}</strong>
            <span className="unit">{flow}</span>
          </header>
          <Slot>
            <BoundaryEditor name={name} />
          </Slot>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
