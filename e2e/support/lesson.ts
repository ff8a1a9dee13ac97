import { expect, type Locator, type Page } from '@playwright/test';

/** Drives a lesson as a student does. */
export class Student {
  readonly page: Page;
  readonly lesson: Locator;
  readonly verdict: Locator;

  constructor(page: Page) {
    this.page = page;
    this.lesson = page.getByRole('complementary', { name: 'Lesson' });
    this.verdict = this.lesson.locator('.question').getByRole('status');
  }

  /** Waits until the numbers in the text are those of the picture; with a step, of that step. */
  async settled(step?: string): Promise<void> {
    const place = step ? `[data-step="${step}"]` : '';
    await this.page.locator(`.lesson${place}[data-settled=true]`).waitFor({ timeout: 120_000 });
  }

  async press(name: string): Promise<void> {
    await this.lesson.getByRole('button', { name, exact: true }).dispatchEvent('click');
  }

  async choose(item: string): Promise<void> {
    await this.lesson.getByRole('button', { name: 'More' }).click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  /** The live numbers of the step, in full precision. */
  numbers(): Promise<number[]> {
    return this.lesson
      .locator('data.live')
      .evaluateAll((found) => found.map((one) => Number(one.getAttribute('value'))));
  }

  /** Fails on an error in the text, in a figure or over the stage, and on a number that is absent. */
  async expectSound(): Promise<void> {
    await this.settled();
    const faults = this.page.locator('.callout.error, span.live, .lesson .fault');
    expect(await faults.allTextContents()).toEqual([]);
  }
}
