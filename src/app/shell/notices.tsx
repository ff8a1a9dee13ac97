import { X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { Button, Callout } from '../kit/index.tsx';
import { dismissNotice, type Notice, useNotices } from '../state/notices.ts';

/** Long enough to read twice. */
const LINGER_MS = 4000;
const LINGER_MS_PER_LETTER = 60;

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map((notice) => (
        <Toast key={notice.key} notice={notice} />
      ))}
    </section>
  );
}

function Toast({ notice }: { notice: Notice }): ReactNode {
  const { key, tone, title, text, action } = notice;
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held || notice.tone !== 'info' || notice.action) return;
    const linger = LINGER_MS + LINGER_MS_PER_LETTER * notice.text.length;
    const timer = setTimeout(() => dismissNotice(notice.key), linger);
    return () => clearTimeout(timer);
  }, [notice, held]);

  return (
    <div
      className="notice floating"
      role={tone === 'error' ? 'alert' : undefined}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
    >
      <Callout tone={tone}>
        {title && <strong>{title}</strong>}
        <p>{text}</p>
        {action && (
          <Button
            onClick={() => {
              dismissNotice(key);
              action.run();
            }}
          >
            {action.label}
          </Button>
        )}
      </Callout>
      <button className="icon-button" aria-label="Dismiss" onClick={() => dismissNotice(key)}>
        <X size={16} aria-hidden />
      </button>
    </div>
  );
}
