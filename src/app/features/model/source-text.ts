const LINE_WIDTH = 72;
/** Strings, marks and bare words. */
const TOKEN = /"(?:[^"\\]|\\.)*"|[{}[\],:]|[^\s{}[\],:"]+/g;

function oneLine(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  const entries = entriesOf(value).map(([key, part]) => key + oneLine(part));
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

/** Each part, with the text that goes before it. */
function entriesOf(value: object): [string, unknown][] {
  return Object.entries(value)
    .filter(([, part]) => part !== undefined)
    .map(([key, part]) => [Array.isArray(value) ? '' : `${JSON.stringify(key)}: `, part]);
}

/** JSON with whatever is short, and any list of points, on one line. */
export function formatSource(value: unknown, indent = ''): string {
  const line = oneLine(value);
  if (typeof value !== 'object' || value === null) return line;
  if (indent && (line.length <= LINE_WIDTH || !line.includes('"'))) return line;
  const inner = `${indent}  `;
  const lines = entriesOf(value).map(([key, part]) => inner + key + formatSource(part, inner));
  return `${line[0]}\n${lines.join(',\n')}\n${indent}${line.at(-1)}`;
}

/** Where each path such as `wells[0].at` starts in well-formed JSON. */
function pathOffsets(text: string): Map<string, number> {
  const offsets = new Map<string, number>();
  const open: { path: string; index?: number }[] = [];
  let path = '';
  let previous = '';
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (token === '}' || token === ']') open.pop();
    else if (parent && ['{', '[', ','].includes(previous)) {
      path =
        parent.index === undefined
          ? `${parent.path}${parent.path && '.'}${JSON.parse(token)}`
          : `${parent.path}[${parent.index++}]`;
      offsets.set(path, index);
    }
    if (token === '{' || token === '[') open.push({ path, index: token === '[' ? 0 : undefined });
    previous = token;
  }
  return offsets;
}

/** The line, from 1, that a message about a scene's text points at. */
export function faultLine(text: string, message: string): number | undefined {
  const stated = /^line (\d+), column/.exec(message);
  if (stated) return Number(stated[1]);
  const offsets = pathOffsets(text);
  const [path] = [...offsets.keys()]
    .filter((start) => message.startsWith(start) && /^[.[:]/.test(message.slice(start.length)))
    .sort((a, b) => b.length - a.length);
  // A message about an object may go on to quote the key that is at fault.
  const quoted = /"([^"]+)"/.exec(message)?.[1];
  const offset = offsets.get(`${path}.${quoted}`) ?? offsets.get(path);
  return offset === undefined ? undefined : text.slice(0, offset).split('\n').length;
}
