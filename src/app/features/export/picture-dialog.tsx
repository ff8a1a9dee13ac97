import { Circle, Download } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { figureSize } from '../../../view/figure/figure.ts';
import { anyReport, attempt, closeDialog, useResults, useStage } from '../../api.ts';
import { Button, Dialog, Hint, Segmented } from '../../kit/index.tsx';
import { clipFormat, startClip } from './clip.ts';
import { figureOf, rasterise, ratioFor, savePng, saveSvg, type Subject } from './picture.ts';
import { LONGEST_CLIP_SECONDS, useRecording } from './recording.ts';
import { stageSubject } from './stage-subject.ts';

const FORMATS = [
  { id: 'png', label: 'PNG' },
  { id: 'svg', label: 'SVG' },
  { id: 'webm', label: 'WebM clip' },
] as const;
type Format = (typeof FORMATS)[number]['id'];

const SHARPNESS = ['1', '2', '3'].map((id) => ({ id, label: `${id}×` }));

export default function PictureDialog(): ReactNode {
  const [format, setFormat] = useState<Format>('png');
  const [sharpness, setSharpness] = useState('2');
  const [shown, setShown] = useState<{ subject: Subject; width: number; height: number }>();
  const recording = useRecording(({ stop }) => stop !== undefined);

  const ratio = shown ? ratioFor(shown.subject, Number(sharpness)) : 1;
  const obstacle = {
    png: undefined,
    svg: shown && !shown.subject.plane && 'A 3D view cannot be saved as vectors. Save a PNG.',
    webm: recording
      ? 'A clip is being recorded.'
      : !clipFormat() && 'This browser cannot record WebM.',
  }[format];
  const hint = {
    png:
      shown &&
      `${shown.width * ratio} × ${shown.height * ratio} pixels, in the colours of the theme.`,
    svg: 'Cells, lines and text as vectors, to print or to edit. Plots have an SVG button of their own.',
    webm: `Films the view while you paint, drag or turn it, for up to ${LONGEST_CLIP_SECONDS / 60} minutes.`,
  }[format];

  async function save(): Promise<void> {
    const subject = stageSubject();
    if (!subject) return;
    closeDialog();
    if (format === 'png') await savePng(subject, ratio);
    else if (format === 'svg') saveSvg(subject);
    else startClip(subject);
  }

  return (
    <Dialog
      wide
      title="Picture or clip"
      actions={
        <Button
          variant="primary"
          icon={format === 'webm' ? Circle : Download}
          disabled={!shown || Boolean(obstacle)}
          onClick={() => attempt(save)}
        >
          {format === 'webm' ? 'Start recording' : `Save ${format.toUpperCase()}`}
        </Button>
      }
    >
      <Preview onDrawn={setShown} />
      <div className="inline picture-choices">
        <Segmented label="Format" value={format} choices={FORMATS} onChange={setFormat} />
        {format === 'png' && (
          <Segmented label="Size" value={sharpness} choices={SHARPNESS} onChange={setSharpness} />
        )}
      </div>
      <Hint>{obstacle || hint}</Hint>
    </Dialog>
  );
}

function Preview({
  onDrawn,
}: {
  onDrawn(shown: { subject: Subject; width: number; height: number }): void;
}): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const report = useResults(anyReport);
  const projection = useStage((stage) => stage.projection);
  useEffect(() => {
    const subject = stageSubject();
    if (!subject) return;
    const figure = figureOf(subject);
    host.current?.replaceChildren(rasterise(subject, figure, ratioFor(subject, devicePixelRatio)));
    onDrawn({ subject, ...figureSize(figure) });
  }, [onDrawn, report, projection]);
  return <div ref={host} className="picture-preview" role="img" aria-label="Preview" />;
}
