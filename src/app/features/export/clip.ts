import { drawFigure, figureSize } from '../../../view/figure/figure.ts';
import { notify, notifyError } from '../../api.ts';
import { download, sceneFileName } from '../files/download.ts';
import { contextOf, figureOf, paint, type Subject } from './picture.ts';
import { LONGEST_CLIP_SECONDS, useRecording } from './recording.ts';
import { stageSubject } from './stage-subject.ts';

const FRAMES_PER_SECOND = 30;
const BITS_PER_SECOND = 8e6;

/** The first that this browser can write, if any. */
export function clipFormat(): string | undefined {
  return ['video/webm;codecs=vp9', 'video/webm;codecs=vp8', 'video/webm'].find(
    (type) => 'MediaRecorder' in window && MediaRecorder.isTypeSupported(type),
  );
}

/** Films the stage, with whatever the user does to it, until it is told to stop. */
export function startClip(first: Subject): void {
  // The whole stage, since the user may zoom or turn what is on it.
  const crop = { x: 0, y: 0, ...first.viewport };
  const { width, height } = figureSize(figureOf(first, crop));
  const context = contextOf(width, height);
  const stream = context.canvas.captureStream(FRAMES_PER_SECOND);
  const recorder = new MediaRecorder(stream, {
    mimeType: clipFormat(),
    videoBitsPerSecond: BITS_PER_SECOND,
  });
  const stop = (): void => recorder.stop();
  const started = performance.now();
  let frame = 0;

  function film(): void {
    const seconds = Math.floor((performance.now() - started) / 1000);
    if (seconds >= LONGEST_CLIP_SECONDS) return stop();
    frame = requestAnimationFrame(film);
    if (seconds !== useRecording.getState().seconds) useRecording.setState({ seconds, stop });
    const subject = stageSubject();
    if (subject) drawFigure(context, figureOf(subject, crop), () => paint(context, subject));
  }

  recorder.ondataavailable = ({ data }) => {
    if (data.size > 0) download(sceneFileName('.webm'), data);
    else notify('The clip ended before its first frame.', { tone: 'warning' });
  };
  recorder.onerror = ({ error }) => notifyError(error, 'The clip could not be recorded');
  recorder.onstop = () => {
    cancelAnimationFrame(frame);
    stream.getTracks().forEach((track) => track.stop());
    useRecording.setState({}, true);
  };
  recorder.start();
  film();
}
