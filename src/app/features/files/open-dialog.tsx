import { FolderOpen } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useRef } from 'react';
import { attempt } from '../../api.ts';
import { Button, Callout, Dialog, Facts, Hint, ProgressBar } from '../../kit/index.tsx';
import { Choices } from './choices.tsx';
import './files.css';
import { abandon, accept, openFiles, useOpening } from './opening.ts';
import { pickFiles } from './picker.ts';
import type { Picture } from './reader/protocol.ts';

export default function OpenDialog(): ReactNode {
  const { files, choices, reading = {}, work, fraction } = useOpening();
  const { scene, fault, missing = [], descriptions, questions, notices = [], picture } = reading;
  const names = [...new Set(files.map(({ name }) => name))];
  const ready = scene !== undefined && !fault && !work;
  const pick = (): void => pickFiles((more) => void attempt(() => openFiles(more)));

  // Enter takes the first reading as it stands.
  const openButton = useRef<HTMLButtonElement>(null);
  const untouched = Object.keys(choices).length === 0;
  useEffect(() => {
    if (ready && untouched) openButton.current?.focus();
  }, [ready, untouched]);

  const actions = (
    <>
      <Button onClick={abandon}>{fault && !descriptions ? 'Close' : 'Cancel'}</Button>
      {missing.length > 0 && (
        <Button variant="primary" icon={FolderOpen} onClick={pick}>
          Choose files…
        </Button>
      )}
      {scene && descriptions && 'grid' in scene.mesh && (
        <Button disabled={!ready} onClick={() => void accept(true)}>
          Use in this scene
        </Button>
      )}
      {descriptions && (
        <Button ref={openButton} variant="primary" disabled={!ready} onClick={() => void accept()}>
          Open
        </Button>
      )}
    </>
  );

  return (
    <Dialog
      title={`Open ${names.length > 3 ? `${names.length} files` : names.join(', ')}`}
      wide={descriptions !== undefined}
      onClose={abandon}
      actions={actions}
    >
      {fault && (
        <div role="alert">
          <Callout tone="error">{fault}</Callout>
        </div>
      )}
      {fault && !descriptions && <Hint>The open scene has not changed.</Hint>}
      {missing.length > 0 && <MissingFiles names={missing} />}
      {descriptions && (
        <div className="file-preview">
          <div className="stack">
            <Preview picture={picture} />
            {notices.map((notice) => (
              <Callout key={notice}>{notice}</Callout>
            ))}
          </div>
          <div className="stack">
            {descriptions.map(({ name, rows }) => (
              <section key={name} aria-label={name}>
                {descriptions.length > 1 && <h3>{name}</h3>}
                <Facts rows={rows} />
              </section>
            ))}
            {questions && <Choices questions={questions} scene={scene} />}
          </div>
        </div>
      )}
      <div className="file-progress" role="status">
        {work && !descriptions && (
          <Hint>{work === 'reading' ? 'Reading…' : 'Building the scene…'}</Hint>
        )}
        {work && <ProgressBar label="Reading" fraction={fraction} />}
      </div>
    </Dialog>
  );
}

function MissingFiles({ names }: { names: readonly string[] }): ReactNode {
  return (
    <>
      <p>{names.length > 1 ? 'These files are' : 'This file is'} needed too:</p>
      <ul className="missing-files">
        {names.map((name) => (
          <li key={name}>{name}</li>
        ))}
      </ul>
      <Hint>Drop {names.length > 1 ? 'them' : 'it'} on the page, or use the button.</Hint>
    </>
  );
}

function Preview({ picture }: { picture?: Picture }): ReactNode {
  const draw = useCallback(
    (canvas: HTMLCanvasElement | null) => {
      if (!picture) return;
      canvas?.getContext('2d')?.putImageData(new ImageData(picture.pixels, picture.width), 0, 0);
    },
    [picture],
  );
  return (
    <figure>
      {picture && (
        <canvas
          ref={draw}
          width={picture.width}
          height={picture.height}
          role="img"
          aria-label="Preview"
        />
      )}
      <figcaption className="hint">{picture?.caption ?? 'No preview'}</figcaption>
    </figure>
  );
}
