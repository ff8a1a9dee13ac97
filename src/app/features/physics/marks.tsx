import { Pause, Play } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { formatNumber } from '../../../core/format.ts';
import { drawArrows } from '../../../view/marks.ts';
import { glyphEnds, type Glyphs } from '../../../view/physics/glyphs.ts';
import {
  CanvasLayer,
  currentModel,
  type DrawLayer,
  useDerived,
  useQuery,
  useWorkspace,
} from '../../api.ts';
import { IconButton, Slider } from '../../kit/index.tsx';
import { currentPage } from '../../shell/page.tsx';
import { deformationFactor, deformationScale, usePhase } from '../../stage/motion.ts';
import './physics.css';
import { animated, worker } from './settings.ts';

const PERIOD_MS = 1600;
const FRAME_MS = 30;
/** Points along a straight arrow, which is drawn as a bent one is. */
const ARROW_POINTS = 7;
/** In pixels: an arrow this long has the full head, and a shorter than the least has none. */
const [FULL_ARROW, LEAST_ARROW] = [36, 3];

const askFaceVectors = (): ReturnType<typeof worker.faceVectors> => worker.faceVectors();

export function FaceVectors(): ReactNode {
  return <GlyphLayer glyphs={useQuery(askFaceVectors).value} />;
}

/** Straight arrows that follow the deformed shape. */
export function GlyphLayer({ glyphs }: { glyphs?: Glyphs }): ReactNode {
  const scale = useDerived(deformationScale);
  const draw = useCallback<DrawLayer>(
    (context, projection) => {
      const axes = currentModel()?.mesh.axes;
      if (!glyphs || !axes) return;
      const arrows = glyphEnds(glyphs, scale).flatMap(([tail, head]) => {
        const pixels = projection.scale * Math.hypot(...axes.map((i) => head[i] - tail[i]));
        const points = Array.from({ length: ARROW_POINTS }, (_, k) =>
          axes.map((i) => tail[i] + (k * (head[i] - tail[i])) / (ARROW_POINTS - 1)),
        );
        const strength = Math.min(1, pixels / FULL_ARROW);
        return pixels < LEAST_ARROW ? [] : { points: points.flat(), strength };
      });
      drawArrows(context, projection, arrows);
    },
    [glyphs, scale],
  );
  return <CanvasLayer draw={draw} />;
}

export function DeformationOptions(): ReactNode {
  const scale = useDerived(deformationScale);
  return (
    <Slider
      label="Scale"
      log
      min={0.1}
      max={10}
      value={deformationFactor.use()}
      format={() => `× ${formatNumber(scale, 2)}`}
      onChange={deformationFactor.set}
    />
  );
}

/** A picture must say that it exaggerates. */
export function DeformationNote(): ReactNode {
  const scale = useDerived(deformationScale);
  return <p className="motion-note floating">Displacement × {formatNumber(scale, 2)}</p>;
}

/** Turns the phase of a complex field while it is on show. */
export function WavePlayer(): ReactNode {
  const still = useWorkspace((state) => state.reducedMotion);
  // A scene cannot set moving what the visitor wishes still: only the button can.
  const [pressed, setPressed] = useState(false);
  const playing = animated.use() && (!still || pressed);
  const phase = usePhase((turned) => (playing ? 0 : turned));

  useEffect(() => {
    if (!playing) return;
    let last = performance.now();
    let frame = requestAnimationFrame(function turn(now) {
      frame = requestAnimationFrame(turn);
      if (now - last < FRAME_MS) return;
      const step = (2 * Math.PI * Math.min(now - last, PERIOD_MS / 8)) / PERIOD_MS;
      last = now;
      if (!currentPage()) usePhase.setState((at) => (at + step) % (2 * Math.PI));
    });
    return () => cancelAnimationFrame(frame);
  }, [playing]);

  function toggle(): void {
    setPressed(true);
    animated.set(!playing);
  }

  return (
    <div className="motion-note floating" role="group" aria-label="Wave">
      {!playing && (
        <Slider
          label="Phase"
          min={0}
          max={360}
          step={5}
          value={Math.round((180 * phase) / Math.PI)}
          format={(degrees) => `${degrees}°`}
          onChange={(degrees) => usePhase.setState((Math.PI * degrees) / 180)}
        />
      )}
      <IconButton
        icon={playing ? Pause : Play}
        label={playing ? 'Pause the wave' : 'Play the wave'}
        onClick={toggle}
      />
    </div>
  );
}
