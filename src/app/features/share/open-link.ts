import { messageOf } from '../../../core/errors.ts';
import { dismissNotice, notify, openScene } from '../../api.ts';
import { LINK_PREFIX } from './address.ts';
import { unpackLink } from './link.ts';

const FAILURE_NOTICE = 'link';

/** Opens the scene in the address. It is given no base address, so it can have nothing fetched. */
export async function openLink(): Promise<boolean> {
  const failure = await unpackLink(location.hash.slice(LINK_PREFIX.length)).then(
    (text) => openScene(text, new Map(), { quiet: true }),
    (error: unknown) => ({ name: 'InputError', message: messageOf(error) }),
  );
  if (!failure) dismissNotice(FAILURE_NOTICE);
  else if (failure.name !== 'CancelledError') {
    const title = 'This link cannot be opened';
    notify(failure.message, { key: FAILURE_NOTICE, tone: 'error', title });
  }
  return !failure;
}
