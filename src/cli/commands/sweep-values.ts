import { InputError } from '../../core/errors.ts';
import { checkRunCount, spacedValues } from '../../scene/sweep/plan.ts';

/** "1-100", or "3,7,10-12". */
export function parseSeeds(text: string): number[] {
  let total = 0;
  return text.split(',').flatMap((part) => {
    const [, from, to = from] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    const length = Number(to) - Number(from) + 1;
    if (!(length >= 1)) {
      throw new InputError(
        `--seeds: expected whole numbers such as 1-100 or 3,7,9, not "${part}".`,
      );
    }
    checkRunCount((total += length));
    return Array.from({ length }, (_, k) => Number(from) + k);
  });
}

/** Each of "name=1,2,5", "name=first:last:count" and "name=first:last:count:log". */
export function parseVariations(texts: readonly string[]): Record<string, number[]> {
  const variations = new Map<string, number[]>();
  for (const text of texts) {
    const [, name, list] = /^\s*(\w+)\s*=(.*)$/.exec(text) ?? [];
    const values = name === undefined ? undefined : parseValues(list);
    if (!values?.every(Number.isFinite)) {
      throw new InputError(
        `--vary: expected name=1,2,5 or name=first:last:count, with :log for equal ratios, not "${text}".`,
      );
    }
    if (variations.has(name)) throw new InputError(`--vary: "${name}" is given twice.`);
    variations.set(name, values);
  }
  return Object.fromEntries(variations);
}

function parseValues(text: string): number[] | undefined {
  const toNumber = (word: string): number => (word.trim() === '' ? NaN : Number(word));
  if (!text.includes(':')) return text.split(',').map(toNumber);
  const logarithmic = text.endsWith(':log');
  const words = text.replace(/:log$/, '').split(':');
  const [first, last, length] = words.map(toNumber);
  if (words.length !== 3 || !Number.isInteger(length) || length < 2) return undefined;
  if (logarithmic && !(last / first > 0)) return undefined;
  return spacedValues(first, last, length, logarithmic);
}

/** "2/8". */
export function parseShard(text: string): [part: number, parts: number] {
  const [, part, parts] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (part >= 1 && part <= parts) return [part, parts];
  throw new InputError(`--shard: expected i/n with i from 1 to n, not "${text}".`);
}
