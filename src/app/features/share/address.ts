/** A link's scene follows this. It is in the fragment, which a browser sends to no server. */
export const LINK_PREFIX = '#scene=';

export const EMBEDDED = new URLSearchParams(location.search).has('embed');

export function hasLink(): boolean {
  return location.hash.startsWith(LINK_PREFIX);
}

export function linkTo(payload: string, { embed = false } = {}): string {
  return `${location.href.replace(/[?#].*/, '')}${embed ? '?embed' : ''}${LINK_PREFIX}${payload}`;
}

/** Takes the scene out of the address once the work has moved on, so that a reload keeps it. */
export function leaveAddress(): void {
  const url = new URL(location.href);
  if (hasLink()) url.hash = '';
  if (url.searchParams.has('scene')) url.searchParams.delete('scene');
  if (url.href !== location.href) history.replaceState(null, '', url);
}
