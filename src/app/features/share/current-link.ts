import { bundle } from '../../../scene/bundle.ts';
import { currentWork, saveAsFile } from '../keep/current.ts';
import { linkTo } from './address.ts';
import { packLink } from './link.ts';

/** The open scene, its view and its data, unless they are too large for a link. */
export async function currentPayload(): Promise<string | undefined> {
  const { scene, files } = currentWork();
  return packLink(bundle(scene, files));
}

/** From an embedded page to the whole app, with whatever the visitor has changed. */
export async function openInNewTab(): Promise<void> {
  const payload = await currentPayload();
  if (payload) open(linkTo(payload), '_blank', 'noopener');
  else await saveAsFile();
}
