import { Check, Copy, Download } from 'lucide-react';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { formatCount } from '../../../core/format.ts';
import type { Scene } from '../../../scene/types.ts';
import { currentScene, editScene, notifyError, useScene } from '../../api.ts';
import { Button, Callout, Dialog, Hint, Row, TextField } from '../../kit/index.tsx';
import { escapeXml } from '../../../formats/vtk/xml.ts';
import { saveAsFile } from '../keep/current.ts';
import { titleOf } from '../keep/records.ts';
import { linkTo } from './address.ts';
import { currentPayload } from './current-link.ts';
import { MAX_LINK_LENGTH } from './link.ts';

/** Some mail and chat programs cut a link that is longer. */
const SAFE_LENGTH = 2000;

function embedOf(payload: string): string {
  const source = escapeXml(linkTo(payload, { embed: true }));
  const title = escapeXml(titleOf(currentScene()));
  return `<iframe src="${source}" title="${title}" width="100%" height="600" style="border:0" loading="lazy"></iframe>`;
}

export default function ShareDialog(): ReactNode {
  const scene = useScene((open) => open);
  const [made, setMade] = useState<{ scene: Scene; payload?: string }>();
  useEffect(() => {
    let wanted = true;
    currentPayload().then((payload) => wanted && setMade({ scene, payload }), notifyError);
    return () => void (wanted = false);
  }, [scene]);

  const tooLarge = made && !made.payload;
  const link = made?.payload ? linkTo(made.payload) : '';
  const packed = { payload: made?.payload, stale: made?.scene !== scene };
  return (
    <Dialog
      title="Share"
      description="The link holds the scene and its view as they are now. Nothing is uploaded."
      actions={
        <Button
          variant={tooLarge ? 'primary' : 'plain'}
          icon={Download}
          onClick={() => saveAsFile()}
        >
          Save as a file
        </Button>
      }
    >
      <TextField
        label="Title"
        placeholder="Untitled scene"
        value={scene.title ?? ''}
        onChange={(title) => editScene({ title: title.trim() || undefined })}
      />
      {tooLarge ? (
        <Callout tone="warning">
          This scene is too large for a link, which holds {formatCount(MAX_LINK_LENGTH)} characters.
          Send it as a file: that has the view and the imported data too.
        </Callout>
      ) : (
        <>
          <Copyable label="Link" {...packed} write={linkTo} primary />
          <Copyable label="Embed" {...packed} write={embedOf} />
          {link.length > SAFE_LENGTH && (
            <Hint>
              The link has {formatCount(link.length)} characters. If a mail or chat program cuts it
              short, send the file instead.
            </Hint>
          )}
        </>
      )}
    </Dialog>
  );
}

interface CopyableProps {
  label: string;
  payload?: string;
  /** A click on Copy may itself have committed a new title. */
  stale: boolean;
  write(payload: string): string;
  primary?: boolean;
}

function Copyable({ label, payload, stale, write, primary }: CopyableProps): ReactNode {
  const text = payload ? write(payload) : '';
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const [attempted, setAttempted] = useState<{ text: string; copied: boolean }>();
  const copied = attempted?.text === text ? attempted.copied : undefined;

  async function copy(): Promise<void> {
    const newest = stale ? await currentPayload() : payload;
    if (!newest || !field.current) return;
    const text = (field.current.value = write(newest));
    try {
      await navigator.clipboard.writeText(text);
      setAttempted({ text, copied: true });
    } catch {
      // Plain http has no clipboard interface, and a frame may be denied it.
      field.current?.select();
      setAttempted({ text, copied: document.execCommand('copy') });
    }
  }

  return (
    <Row label={label} htmlFor={id}>
      <div className="inline">
        <div className="input" style={{ flex: 1 }}>
          <input
            id={id}
            ref={field}
            readOnly
            value={text}
            onFocus={({ target }) => target.select()}
          />
        </div>
        <Button
          variant={primary ? 'primary' : 'plain'}
          icon={copied ? Check : Copy}
          style={{ width: '5.75rem' }}
          aria-label={`${copied ? 'Copied' : 'Copy'} ${label.toLowerCase()}`}
          disabled={!text}
          onClick={copy}
        >
          {copied ? 'Copied' : 'Copy'}
        </Button>
      </div>
      {copied === false && <p className="fault">The browser refused. Copy the selected text.</p>}
    </Row>
  );
}
