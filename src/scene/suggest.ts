/** Lists of known names stop after this many. */
const MAX_LISTED = 40;

/** `Did you mean "b"? Known things: a, b.`, for a message about an unknown name. */
export function suggest(name: string, known: readonly string[], plural: string): string {
  if (known.length === 0) return `There are no ${plural}.`;
  const nearest = nearestName(name, known);
  const more = known.length > MAX_LISTED ? ` and ${known.length - MAX_LISTED} more` : '';
  const list = `Known ${plural}: ${known.slice(0, MAX_LISTED).join(', ')}${more}.`;
  return nearest === undefined ? list : `Did you mean "${nearest}"? ${list}`;
}

function nearestName(name: string, known: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = Math.min(3, name.length / 2) + 0.25;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/** Levenshtein's. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}
