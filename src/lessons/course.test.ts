import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COURSE } from './catalogue.ts';
import { parseLesson } from './parse.ts';
import { faultsOf } from './testing/verify.ts';

test.each(COURSE.map(({ id, source }) => [id, source]))(
  '%s says only what is true',
  async (_, source) => {
    const lesson = parseLesson(source);
    expect(await faultsOf(lesson)).toEqual([]);
    const kinds = lesson.steps.map(({ question }) => question?.kind);
    expect(kinds, 'asks for a prediction').toContain('predict');
    expect(kinds.slice(-2), 'ends with an exercise').toContain('exercise');
    expect(lesson.chapter, 'chapter').not.toBe('');
    expect(lesson.summary, 'summary').not.toBe('');
    for (const [, id] of source.matchAll(/\]\(#\/lesson\/([\w-]+)/g)) {
      expect(COURSE.map((entry) => entry.id)).toContain(id);
    }
  },
  120_000,
);

test('the example in the manual is a true lesson', async () => {
  const [, source] = readFileSync('docs/writing-lessons.md', 'utf8').split(/^````.*\n/m);
  expect(await faultsOf(parseLesson(source))).toEqual([]);
});
