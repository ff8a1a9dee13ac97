import { Check, Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { escapeXml } from '../../../formats/vtk/xml.ts';
import { controlsOf } from '../../../lessons/parse.ts';
import { attempt } from '../../api.ts';
import { Button, Callout, Dialog, Segmented, Switch } from '../../kit/index.tsx';
import { lessonRoute, lessonUrl, OWN } from './address.ts';
import type { Place } from './bars.tsx';

const PARTS = [
  { id: 'lesson', label: 'The whole lesson' },
  { id: 'step', label: 'This picture, with controls' },
] as const;

export function EmbedDialog({
  id,
  lesson,
  index,
  onClose,
}: Place & { onClose(): void }): ReactNode {
  const { opening, reveal } = lesson.steps[index];
  const labels = controlsOf(opening, reveal).map(({ label }) => label);
  const [part, setPart] = useState<'lesson' | 'step'>('lesson');
  const [chosen, setChosen] = useState(labels);
  const [copied, setCopied] = useState<string>();

  const source = id === OWN ? lessonUrl() : '';
  const query = new URLSearchParams(source ? { lesson: source } : {});
  if (part === 'step')
    for (const label of chosen.length ? chosen : ['']) query.append('control', label);
  const address =
    `${location.href.replace(/[?#].*/, '')}?embed${query.size ? `&${query}` : ''}` +
    `#/${lessonRoute(id, part === 'step' ? index : 0)}`;
  const code =
    `<iframe src="${escapeXml(address)}" title="${escapeXml(lesson.title)}" width="100%" ` +
    `height="${part === 'step' ? 520 : 680}" style="border:0" allow="fullscreen" loading="lazy"></iframe>`;

  if (source === null) {
    return (
      <Dialog title="Embed" onClose={onClose}>
        <Callout>
          This lesson is a file on your computer. Put it on a web server, and open it by adding
          ?lesson=ADDRESS to this page’s address: then it can be embedded.
        </Callout>
      </Dialog>
    );
  }
  const copy = (): Promise<void> => navigator.clipboard.writeText(code).then(() => setCopied(code));
  return (
    <Dialog
      title="Embed"
      description="Paste this into a course page or a blog."
      onClose={onClose}
      actions={
        <Button
          variant="primary"
          icon={copied === code ? Check : Copy}
          onClick={() => attempt(copy)}
        >
          {copied === code ? 'Copied' : 'Copy'}
        </Button>
      }
    >
      <Segmented label="What to embed" value={part} choices={PARTS} onChange={setPart} />
      {part === 'step' &&
        labels.map((label) => (
          <Switch
            key={label}
            label={label}
            checked={chosen.includes(label)}
            onChange={(on) =>
              setChosen(on ? [...chosen, label] : chosen.filter((one) => one !== label))
            }
          />
        ))}
      <textarea
        className="embed-code"
        aria-label="HTML"
        rows={5}
        readOnly
        value={code}
        onFocus={({ target }) => target.select()}
      />
    </Dialog>
  );
}
