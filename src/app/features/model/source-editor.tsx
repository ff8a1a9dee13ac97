import { X } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import { parseJson } from '../../../scene/json.ts';
import { isRecord } from '../../../scene/schema/parts.ts';
import type { Scene } from '../../../scene/types.ts';
import { currentScene, openScene, useDocument, useScene } from '../../api.ts';
import { Button, IconButton } from '../../kit/index.tsx';
import { withoutKeys } from './measures.ts';
import { faultLine, formatSource } from './source-text.ts';

/** A pause in typing this long, in milliseconds, solves the text and makes an undo step. */
const PAUSE = 350;

interface Typing {
  readonly text: string;
  /** The text stands until the scene is another than this. While it is solved, there is none. */
  readonly scene?: Scene;
  readonly fault?: { readonly message: string; readonly line?: number };
}

/** Resolves to what is wrong. The scene's embedded files are not shown, and stay. */
async function openText(text: string): Promise<string | undefined> {
  try {
    const typed = parseJson(text);
    const { scene, files } = useDocument.getState();
    const whole = isRecord(typed) && scene.files ? { files: scene.files, ...typed } : typed;
    const keepView = !(isRecord(typed) && 'view' in typed);
    // As text, since a string by itself would be taken for a scene's text.
    const failure = await openScene(JSON.stringify(whole), files, { keepView, quiet: true });
    return failure?.name === 'CancelledError' ? undefined : failure?.message;
  } catch (error) {
    return messageOf(error);
  }
}

export default function SourceEditor({ onClose }: { onClose(): void }): ReactNode {
  const scene = useScene((whole) => whole);
  const [typing, setTyping] = useState<Typing>();
  const area = useRef<HTMLTextAreaElement>(null);
  const statusId = useId();
  const shown = typing && (typing.scene ?? scene) === scene ? typing : undefined;
  const text = shown?.text ?? formatSource(withoutKeys(scene, 'files'));
  const fault = shown?.fault;
  const lines = text.split('\n');

  useEffect(() => {
    if (!typing || typing.scene) return;
    const timer = setTimeout(async () => {
      const message = await openText(typing.text);
      const found = message ? { message, line: faultLine(typing.text, message) } : undefined;
      const settled = { text: typing.text, scene: currentScene(), fault: found };
      setTyping((now) => (now === typing ? settled : now));
    }, PAUSE);
    return () => clearTimeout(timer);
  }, [typing]);

  function goTo(line: number): void {
    const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    area.current?.setSelectionRange(start, start + lines[line - 1].length);
    area.current?.focus({ preventScroll: true });
    area.current?.parentElement?.querySelector('mark')?.scrollIntoView({ block: 'center' });
  }

  const line = fault?.line;
  const widest = lines.reduce((most, { length }) => Math.max(most, length), 0);
  return (
    <section className="source" aria-label="JSON editor">
      <header className="inline">
        <strong>JSON</strong>
        <p id={statusId} role="status" className={fault ? 'fault' : 'hint'}>
          {fault?.message ?? 'Solves as you type.'}
        </p>
        {line !== undefined && <Button onClick={() => goTo(line)}>Line {line}</Button>}
        <IconButton icon={X} label="Close the JSON editor" onClick={onClose} />
      </header>
      <div className="source-scroll">
        <div style={{ '--line-number': line, '--columns': widest } as CSSProperties}>
          <pre aria-hidden>{lines.map((_, k) => k + 1).join('\n')}</pre>
          {line !== undefined && <mark />}
          <textarea
            ref={area}
            aria-label="Scene as JSON"
            aria-invalid={fault !== undefined}
            aria-describedby={statusId}
            wrap="off"
            spellCheck={false}
            autoCapitalize="off"
            autoCorrect="off"
            value={text}
            onChange={({ target }) => setTyping({ text: target.value, fault })}
          />
        </div>
      </div>
    </section>
  );
}
