import { type ReactNode, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { DisplayField } from '../../view/fields.ts';
import type { PlaneGeometry } from '../../view/plane-geometry.ts';
import type { Colouring } from '../../view/plane-surface.ts';
import { PlaneView } from '../../view/plane-view.ts';
import type { Box, Projection, Viewport } from '../../view/projection.ts';
import { savePng, saveSvg, type Subject } from '../features/export/picture.ts';
import { Button } from '../kit/index.tsx';
import { ColourRamp } from '../shell/legend.tsx';
import { measure } from '../stage/stage-frame.tsx';
import { attempt } from '../state/notices.ts';
import { type LinkedCamera, project, steer } from './linked-camera.ts';
import './maps.css';

export interface MapContent {
  readonly geometry: PlaneGeometry;
  readonly colouring: Colouring;
  readonly contours?: DisplayField;
  /** What the colours stand for, with its unit. */
  readonly label: string;
  readonly lengthUnit: string;
}

interface MapProps {
  title: string;
  content?: MapContent;
  /** What the fitted camera shows; by default the map's own domain. */
  frame?: Box;
  camera: LinkedCamera;
  onCamera(camera: LinkedCamera): void;
  /** Shown in place of a missing map. */
  children?: ReactNode;
}

/** A map of its own, apart from the stage, with a colour bar and buttons to save it. */
export function MapPane(props: MapProps): ReactNode {
  const { title, content, camera, onCamera } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<PlaneView>(undefined);
  const shown = useRef<Projection>(undefined);
  const [viewport, setViewport] = useState<Viewport>();
  const [fault, setFault] = useState<string>();
  const frame = props.frame ?? content?.geometry.bounds;
  const picture = useMemo(
    () =>
      content && frame && viewport && { ...content, projection: project(frame, viewport, camera) },
    [content, frame, viewport, camera],
  );

  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const made = (view.current = new PlaneView(element, setFault));
    const observer = new ResizeObserver(() => element.clientWidth && setViewport(measure(element)));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.dispose();
    };
  }, []);

  useEffect(() => {
    const mounted = new AbortController();
    const follow = (moved: LinkedCamera): void => {
      // Several moves may come before the next render.
      if (shown.current)
        shown.current = project(shown.current.bounds, shown.current.viewport, moved);
      onCamera(moved);
    };
    if (host.current) steer(host.current, () => shown.current, follow, mounted.signal);
    return () => mounted.abort();
  }, [onCamera]);

  useLayoutEffect(() => {
    shown.current = picture?.projection;
    if (picture) view.current?.show(picture);
  }, [picture]);

  function save(write: (subject: Subject) => unknown): void {
    if (!picture) return;
    const { projection, colouring, label, lengthUnit } = picture;
    void attempt(() =>
      write({
        title,
        legend: { label, colouring },
        scale: { pixelsPerUnit: projection.scale, unit: lengthUnit },
        viewport: projection.viewport,
        cells: (ratio) => view.current?.draw(ratio),
        plane: picture,
        drawOverlays() {},
      }),
    );
  }

  return (
    <figure className="map" aria-label={title}>
      <div className="map-stage">
        <div
          ref={host}
          className="map-cells"
          role="application"
          tabIndex={0}
          aria-label={`Map of ${title}`}
          aria-description="Arrows pan, plus and minus zoom, and 0 fits."
          data-camera={picture && JSON.stringify(picture.projection.camera)}
          style={{ visibility: picture ? undefined : 'hidden' }}
        />
        {(!picture || fault) && <div className="map-message">{fault ?? props.children}</div>}
      </div>
      <figcaption style={{ visibility: picture ? undefined : 'hidden' }}>
        <span>{content?.label}</span>
        <Button variant="quiet" aria-label={`Save ${title} as PNG`} onClick={() => save(savePng)}>
          PNG
        </Button>
        <Button variant="quiet" aria-label={`Save ${title} as SVG`} onClick={() => save(saveSvg)}>
          SVG
        </Button>
        {content ? <ColourRamp colouring={content.colouring} /> : <div className="colour-bar" />}
      </figcaption>
    </figure>
  );
}
