import { latticeFor } from '../../view/arrows.ts';
import { applicable, subscribeToApp } from '../plugin/registry.ts';
import type { ColourField } from '../plugin/types.ts';
import { useResults } from '../state/results.ts';
import { useStage } from '../stage/projection.ts';
import { notifyError } from '../state/notices.ts';
import { colourField, showArrows, showContours, shownTime, useView } from '../state/view.ts';
import { solver } from './connection.ts';
import type { Wishes } from './protocol.ts';

/** The field that the view names, or else the first. */
export function chosenField(): ColourField {
  const fields = applicable('fields');
  // The rock behind a plume is not what another physics should open on.
  const driven = useResults.getState().model?.physics?.scopes.drive;
  if (driven && useView.getState().field === undefined) return fields[0];
  return fields.find(({ id }) => id === colourField.get()) ?? fields[0];
}

function currentWishes(): Wishes {
  const { id, query, needs, argument } = chosenField();
  const { projection } = useStage.getState();
  return {
    field: { id, query, needs, argument: argument?.() },
    time: shownTime.get() ?? undefined,
    contours: showContours.get(),
    arrows: showArrows.get() && projection ? latticeFor(projection) : undefined,
  };
}

/** Keeps the worker told of what is on show. Resolves once it is ready to prepare that. */
export function followWishes(): Promise<void> {
  let sent = '';
  let sending = false;
  // One message at a time, so that a pan does not queue up work.
  async function send(): Promise<void> {
    if (sending) return;
    const wishes = currentWishes();
    if (JSON.stringify(wishes) === sent) return;
    sent = JSON.stringify(wishes);
    sending = true;
    await solver.wish(wishes).catch(notifyError);
    sending = false;
    void send();
  }
  subscribeToApp(send);
  useStage.subscribe(send);
  return send();
}
