import { readFileSync } from 'node:fs';
import { expect, expectAccessible, test, UNIT_SQUARE } from './support/index.ts';
import { Student } from './support/lesson.ts';

const [, EXAMPLE] = readFileSync('docs/writing-lessons.md', 'utf8').split(/^````.*\n/m);
const MINE = { ...UNIT_SQUARE, title: 'My aquifer', view: { field: 'speed' } };
// prettier-ignore
const DAM = [[0.5, 0.1], [0.5, 0.7]] as [number, number][];

test.describe('the course @no-webgpu', () => {
  test('a lesson gives back the work, its view and its history', async ({ app, page }) => {
    const student = new Student(page);
    await app.open(MINE);
    await app.drag(DAM);
    await app.solved();
    const dammed = await app.inflow();
    expect(dammed).toBeLessThan(0.9);

    await page.getByRole('link', { name: 'Course' }).click();
    await page.getByRole('link', { name: /^1 Darcy/ }).waitFor();
    await expectAccessible(page);
    await page.getByRole('link', { name: /^1 Darcy/ }).click();
    await page.getByRole('link', { name: /Step 5/ }).click();
    await student.settled('darcy-law/5');
    await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
    const [open] = await student.numbers();
    await app.drag(DAM);
    await expect.poll(async () => (await student.numbers())[0]).toBeLessThan(open);
    await expectAccessible(page);

    await student.press('Back to my own scene');
    await expect.poll(() => app.inflow()).toBeCloseTo(dammed, 6);
    await expect(page.getByLabel('Colour by').first()).toHaveValue('speed');
    await page.getByRole('button', { name: 'Undo' }).click();
    await expect.poll(() => app.inflow()).toBeCloseTo(1, 6);
    await page.getByRole('button', { name: 'Redo' }).click();
    await app.solved();

    // A reload in a lesson keeps the step, and the work behind it.
    await page.goto('./#/lesson/darcy-law/2');
    await student.settled('darcy-law/2');
    await page.reload();
    await student.settled('darcy-law/2');
    await student.press('Back to my own scene');
    await expect.poll(() => app.inflow()).toBeCloseTo(dammed, 6);

    await page.goto('./#/lesson/darcy-law/2');
    await student.settled('darcy-law/2');
    await student.choose('Take this scene to the laboratory');
    await expect.poll(() => app.inflow()).toBeCloseTo(1 / 1.5, 6);
    await page.getByRole('button', { name: 'Undo' }).click();
    await expect.poll(() => app.inflow()).toBeCloseTo(dammed, 6);

    // A scene that is dropped on a lesson is the user's, and is saved.
    await page.goto('./#/lesson/darcy-law/2');
    await student.settled('darcy-law/2');
    await app.drop({ 'other.json': JSON.stringify({ ...MINE, title: 'Other', permeability: 3 }) });
    await expect.poll(() => app.inflow()).toBeCloseTo(3, 6);
    await app.runCommand('File', 'Recent…');
    await expect(page.getByRole('dialog')).toContainText('My aquifer');
    await expect(page.getByRole('dialog')).toContainText('Other');
    await expect(page.getByRole('dialog')).not.toContainText('A buried channel');
  });

  test('a lesson of one’s own is presented, embedded and printed', async ({ app, page }) => {
    const student = new Student(page);
    await page.route('**/mine.md', (route) => route.fulfill({ body: EXAMPLE }));
    await page.goto('./?lesson=mine.md');
    await student.settled('own/1');

    const size = () =>
      page.locator('.slide').evaluate((e) => parseFloat(getComputedStyle(e).fontSize));
    const before = await size();
    await student.lesson.getByRole('button', { name: 'Present' }).click();
    await expect.poll(size).toBeGreaterThan(1.2 * before);
    await expect(page.locator('.cells')).toHaveAttribute('data-projection', /"boldness":1\.7/);
    await page.keyboard.press('ArrowRight');
    await expect(student.lesson).toContainText('Resistances add');
    await page.keyboard.press('ArrowRight');
    await student.settled('own/2');
    await page.getByRole('slider', { name: 'Clay' }).click();
    await page.keyboard.press('ArrowLeft');
    await student.settled('own/1');
    await page.keyboard.press('Escape');
    await expect.poll(size).toBe(before);

    await student.press('Next');
    await student.choose('Handout');
    await expect(page.getByRole('button', { name: 'Print' })).toBeEnabled();
    const handout = page.getByRole('article');
    await expect(handout).toContainText('The flow is now 0.0917');
    await expect(handout).not.toContainText('Resistances add');
    await expect(handout.locator('img[src^="data:image/png"]')).toHaveCount(2);
    await page.getByLabel('With answers').check();
    await expect(handout).toContainText('Resistances add');
    await page.emulateMedia({ media: 'print' });
    await expect(page.getByRole('button', { name: 'Print' })).toBeHidden();
    await page.emulateMedia({ media: 'screen' });

    await page.goto('./?lesson=mine.md#/lesson/own/2');
    await student.choose('Embed…');
    await page.getByLabel('This picture, with controls').check();
    const code = await page.getByLabel('HTML').inputValue();
    await page.route('**/host.html', (route) =>
      route.fulfill({ contentType: 'text/html', body: code }),
    );
    await page.goto('./host.html');
    const frame = app.page.frameLocator('iframe');
    await expect(frame.locator('.lesson[data-settled=true]')).toBeVisible();
    await expect(frame.getByLabel('Clay')).toHaveAttribute('aria-valuetext', '0.01');
    await expect(frame.getByText('Your turn')).toHaveCount(0);
    await expect(frame.locator('.top-bar')).toBeHidden();
  });

  test('a lesson file’s HTML is text, and its faults name their lines', async ({ app, page }) => {
    const student = new Student(page);
    const markup = '<img src=x onerror="alert(1)"> <script>alert(2)</script>';
    await app.open(UNIT_SQUARE);
    const sly = `${markup} $\\href{https://example.org}{a}$ ![b](https://example.org/b.png)`;
    await app.drop({ 'mine.md': EXAMPLE.replace('With $u', () => `${sly} With $u`) });
    await student.settled('own/1');
    await expect(student.lesson).toContainText(markup);
    await expect(student.lesson.locator('img, script, .katex a')).toHaveCount(0);

    await app.drop({ 'mine.md': EXAMPLE.replace('{{1.00', '{{1.25') });
    await expect(student.lesson).toContainText('1.25 [computed: 1]');

    const line = EXAMPLE.split('\n').findIndex((text) => text.startsWith('With $u')) + 1;
    await app.drop({ 'mine.md': EXAMPLE.replace('With', '[Click](javascript:alert(3))') });
    await expect(page.getByRole('alert').filter({ hasText: 'mine.md' })).toContainText(
      `line ${line}: a link must start with`,
    );
    await page.goto('./#/lesson/darcy-lav');
    await expect(page.getByText('Did you mean "darcy-law"?')).toBeVisible();
    await page.goto('./#/');
    await app.solved();
    expect(await app.inflow()).toBeGreaterThan(0);
  });

  test('a study is cancelled, run, plotted and opened', async ({ app, page }) => {
    await app.open(UNIT_SQUARE);
    await app.runCommand('Explore', 'Reproduce the papers');
    const study = page.getByRole('region', { name: 'Study' });
    await page.getByLabel('Long cases too').check();
    await page.getByRole('button', { name: 'Run all' }).click();
    await study.locator('tbody tr').first().waitFor();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(study.getByRole('status')).toHaveText('Cancelled');

    await page.locator('a[href="#/reproduce/kaasschieter-toth"]').click();
    await page.getByLabel('Long cases too').uncheck();
    await study.getByRole('button', { name: 'Run again' }).click();
    await expect(study.getByRole('status')).toHaveText(/^(\d+) of \1 checks met$/);
    await expect(study).toContainText('Kaasschieter');
    const row = study.getByRole('row', { name: 'squares, M = 4: L2 error of velocity' }).first();
    await expect(row).toContainText('0.282 ± 0.001');
    expect(Number(await row.locator('data').getAttribute('value'))).toBeCloseTo(0.282, 2);
    await expect(study.locator('.plot canvas').first()).toBeVisible();
    await expectAccessible(page);
    await study.getByRole('button', { name: 'Open this scene' }).click();
    await expect(page.locator('.scene-title')).toContainText('Tóth');
  });
});
