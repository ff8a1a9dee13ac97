import { expect, test, UNIT_SQUARE } from './support/index.ts';

test('the page says that units are not converted, and when a map is approximate @no-webgpu', async ({
  app,
  page,
}) => {
  const view = { field: 'timeToExit', arrows: false, contours: false };
  await app.open({ ...UNIT_SQUARE, mesh: { grid: [1000, 2] }, view });
  const legend = page.getByRole('group', { name: 'Colour bar' });
  await expect(legend).toContainText('Approximate');
  await app.showStep('Scene');
  await page.getByRole('combobox', { name: 'Units' }).selectOption('reservoir');
  await expect(app.notices).toContainText('Nothing was converted');
  await app.drop({ 'coarse.json': JSON.stringify({ ...UNIT_SQUARE, view }) });
  await expect(legend).not.toContainText('Approximate');
  await expect(legend).toContainText('log');
});
