import { Check, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { describeExpectation, formatFigure } from '../../../studies/rows.ts';
import type { StudyRow } from '../../../studies/types.ts';
import { Hint, Switch } from '../../kit/index.tsx';

export function RowTable({ rows }: { rows: readonly StudyRow[] }): ReactNode {
  const [all, setAll] = useState(false);
  const compared = rows.filter(({ expected, ok }) => expected !== null || !ok);
  const others = rows.length - compared.length;
  return (
    <>
      <table className="table">
        <thead>
          <tr>
            <th>Quantity</th>
            <th>Computed</th>
            <th>Expected</th>
            <th>Source</th>
            <th>Met</th>
          </tr>
        </thead>
        <tbody>
          {(all ? rows : compared).map((row) => (
            <tr key={row.quantity}>
              <td>{row.quantity}</td>
              <td>
                <data value={row.computed}>{formatFigure(row.computed)}</data>
              </td>
              <td>{describeExpectation(row)}</td>
              <td className="unit">{row.origin}</td>
              <td>
                <Verdict {...row} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {others > 0 && (
        <Switch
          label={`Show ${others} more, with nothing to compare`}
          checked={all}
          onChange={setAll}
        />
      )}
      <Hint>
        “Recomputed” stands where the paper leaves out what is needed to repeat it, and “exact” for
        mathematics. A row without a mark is shown but not judged.
      </Hint>
    </>
  );
}

function Verdict({ ok, tolerance }: StudyRow): ReactNode {
  if (ok && tolerance === null) return null;
  const Glyph = ok ? Check : X;
  return (
    <span className="outcome" data-ok={ok} role="img" aria-label={ok ? 'Met' : 'Missed'}>
      <Glyph size={16} aria-hidden />
    </span>
  );
}
