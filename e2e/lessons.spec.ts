import { readdirSync, readFileSync } from 'node:fs';
import { controlsOf, parseLesson } from '../src/lessons/parse.ts';
import type { Control, Exercise, Lesson, Prediction } from '../src/lessons/types.ts';
import { expect, test } from './support/index.ts';
import { Student } from './support/lesson.ts';

const FOLDER = 'src/lessons';
/** Part of a file's name, to walk fewer lessons while writing one. */
const WANTED = process.env.DARCYLAB_LESSON ?? '';

const LESSONS = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.md') && name.includes(WANTED))
  .map((name) => ({
    id: name.slice(0, -'.md'.length),
    ...parseLesson(readFileSync(`${FOLDER}/${name}`, 'utf8')),
  }))
  .sort((a, b) => a.order - b.order);

/** A control shows the scene's own value, so one that keeps its new setting has changed the scene. */
async function move({ lesson }: Student, control: Control): Promise<void> {
  const controls = lesson.getByRole('group', { name: 'Controls' });
  if (control.kind === 'tool') {
    const button = controls.getByRole('button', { name: control.label, exact: true });
    await button.dispatchEvent('click');
    return expect(button).toHaveAttribute('aria-pressed', 'true');
  }
  const element = controls.getByLabel(control.label, { exact: true }).first();
  const setting = () =>
    element.evaluate((found) =>
      [found, ...found.querySelectorAll('input')]
        .map((input) => `${Reflect.get(input, 'value')} ${Reflect.get(input, 'checked')}`)
        .join(),
    );
  const before = await setting();
  if (control.kind === 'switch') await element.dispatchEvent('click');
  else if (control.kind === 'slider') {
    const atLeast = before.startsWith(`${await element.getAttribute('min')} `);
    await element.press(atLeast ? 'PageUp' : 'Home');
  } else if ((await element.getAttribute('role')) === 'radiogroup') {
    await element.locator('input:not(:checked)').last().dispatchEvent('click');
  } else await element.selectOption(before.startsWith('0 ') ? '1' : '0');
  await expect.poll(setting, { message: control.label }).not.toBe(before);
}

async function predict(student: Student, { choices }: Prediction, rightly: boolean): Promise<void> {
  await expect(student.lesson.locator('.reveal')).toHaveCount(0);
  const index = choices.findIndex(({ right }) => right === rightly);
  await student.lesson.locator('.choice').nth(index).dispatchEvent('click');
  await expect(student.verdict).toContainText(rightly ? 'Right.' : 'Not quite.');
}

async function experiment(student: Student, { tolerance }: Exercise): Promise<void> {
  const field = student.lesson.getByLabel('Your answer');
  if (tolerance) await field.fill('-123456789');
  await student.press('Check');
  await expect(student.verdict).toContainText('Not quite.');
  await expect(student.lesson.locator('.reveal')).toHaveCount(0);
  await student.press('Show me');
  await student.settled();
  if (tolerance) await field.fill((await student.verdict.locator('data').textContent()) ?? '');
  await student.press('Check');
  await expect(student.verdict).toContainText('Right.');
}

async function walk(student: Student, id: string, { steps }: Lesson): Promise<void> {
  for (const [k, { title, opening, question, reveal }] of steps.entries()) {
    await test.step(`${id}: ${title}`, async () => {
      await student.settled(`${id}/${k + 1}`);
      await student.expectSound();
      if (question?.kind === 'predict') await predict(student, question, k % 2 === 0);
      if (question?.kind === 'exercise') await experiment(student, question);
      await student.expectSound();
      const figures = student.page.locator('.lesson-figure');
      await expect(figures.locator('xpath=self::*[not(*)]')).toHaveCount(0);
      for (const control of controlsOf(opening, reveal)) {
        await move(student, control);
        await student.settled();
      }
      await student.expectSound();
      if (k + 1 < steps.length) await student.press('Next');
    });
  }
}

test('every lesson can be walked, moved and answered @no-webgpu', async ({ app, page }) => {
  test.setTimeout(LESSONS.length * 120_000);
  await page.setViewportSize({ width: 800, height: 480 });
  const student = new Student(app.page);
  await page.goto('./#/course');
  for (const { title } of LESSONS) {
    await expect(page.locator('.contents strong', { hasText: title })).toBeVisible();
  }
  await page.locator(`a[href="#/lesson/${LESSONS[0].id}"]`).click();
  for (const [k, lesson] of LESSONS.entries()) {
    await walk(student, lesson.id, lesson);
    if (WANTED) await page.goto(`./#/lesson/${(LESSONS[k + 1] ?? lesson).id}`);
    else await student.press(k + 1 < LESSONS.length ? 'Next lesson' : 'Contents');
  }
});
