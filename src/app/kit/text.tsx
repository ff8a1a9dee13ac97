import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from '../state/notices.ts';

const TONE_ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Hint({ children }: { children: ReactNode }): ReactNode {
  return <p className="hint">{children}</p>;
}

/** A message that stays in place. For one that floats over the stage, call `notify`. */
export function Callout({
  tone = 'info',
  children,
}: {
  tone?: Tone;
  children: ReactNode;
}): ReactNode {
  const Glyph = TONE_ICONS[tone];
  return (
    <div className={`callout ${tone}`}>
      <Glyph size={16} aria-hidden />
      <div>{children}</div>
    </div>
  );
}

/** Names on the left, values on the right. */
export function Facts({ rows }: { rows: readonly (readonly [string, ReactNode])[] }): ReactNode {
  return (
    <dl className="facts">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Without a `fraction`, it shows only that work goes on. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }): ReactNode {
  const percent = fraction === undefined ? undefined : Math.round(100 * fraction);
  return (
    <div className="progress" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <div style={percent === undefined ? undefined : { width: `${percent}%` }} />
    </div>
  );
}
