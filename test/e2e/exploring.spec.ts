import { readFileSync } from 'node:fs';
import { solve } from '../../src/core/solve';
import { LESSONS } from '../../src/lessons';
import { angleOf } from '../../src/scenario/pose';
import { expect, test } from './app';

test('a sweep finds that a conductor is best along the flow, and turns it on a click', { tag: '@long' }, async ({
  app,
  page,
}) => {
  await app.open('one-crack');
  const angle = async () => angleOf((await app.scenario()).fractures[0]);
  await app.button('Sweep').click();
  await app.button('Find the best').click();
  await expect.poll(async () => Math.abs(Math.sin(((await angle()) * Math.PI) / 180))).toBeLessThan(0.02);
  await app.button('Find the worst').click();
  await expect.poll(angle).toBeCloseTo(90, -0.5);
  const plot = await app.place(page.getByRole('img', { name: 'Polar plot of the sweep' }));
  await page.mouse.click(plot.x - 50, plot.y - 50);
  expect(await angle()).toBeCloseTo(135, -0.5);
  await expect(page.locator('[data-batch=done]')).toContainText('36 of 36');
  const [file] = await Promise.all([page.waitForEvent('download'), app.button('Save the sweep as CSV').click()]);
  expect(
    readFileSync(await file.path(), 'utf8')
      .trim()
      .split('\n'),
  ).toHaveLength(37);
});

test('comparing: without fractures, a pinned result, and the block as a tensor', async ({ app, page }) => {
  await app.open('one-crack', {
    fractures: [
      {
        points: [
          [0, 30],
          [100, 30],
        ],
        aperture: 0.06,
        conductivity: 1e-3,
      },
    ],
  });
  await app.button('Without fractures').click();
  await expect(page.getByRole('status', { name: 'Flow' })).toHaveText('2 ×');
  await expect(page.locator('.viewport')).toHaveCount(2);
  await app.button('Pin').click();
  await app.button('Hide fracture1').click();
  await expect(page.getByRole('status', { name: 'Flow' })).toHaveText('0.5 ×');
  await app.button('Difference').click();
  await expect(page.getByText('Change since the pin')).toBeVisible();
  await app.button('Show fracture1').click();
  await app.button('Block conductivity').click();
  await expect(page.getByRole('row', { name: /This block/ })).toContainText('2e-6 0°1e-6 90°');
});

test('a network: its seed gives the same fractures here, and many seeds run with progress', { tag: '@long' }, async ({
  app,
  page,
}) => {
  await app.open('joint-sets');
  expect((await app.flow()) / solve(await app.scenario()).result.flow).toBeCloseTo(1, 6);
  await expect(page.getByText(/\d+ isolated fractures/)).toBeVisible();
  await app.button('Orientations').click();
  await expect(page.getByRole('img', { name: 'Rose diagram' })).toBeVisible();
  await app.button('Many seeds').click();
  await expect(page.getByText(/^\d+ of 30 percolate/)).toBeVisible();
  await expect(page.getByRole('img', { name: 'Histogram of the flow' })).toBeVisible();
  await app.button('500').click();
  await app.button('Cancel').click();
  await expect(page.getByText(/^Cancelled after/)).toBeVisible();
});

test('every step of every lesson can be predicted, tried and explained', { tag: '@long' }, async ({ app, page }) => {
  await page.setViewportSize({ width: 1000, height: 620 });
  await app.visit(`${app.address}#lesson=${LESSONS[0].id}&step=1`);
  for (const [index, { title, steps }] of LESSONS.entries()) {
    for (const [number, { choices, answer }] of steps.entries()) {
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(title);
      await expect(page.getByRole('heading', { name: `Step ${number + 1} of` })).toBeVisible();
      await app.button(choices[answer]).click();
      await expect(page.locator('.guide .entry input').first()).toBeEditable();
      await app.button('Why?').click();
      await expect(page.getByText('You were right.')).toBeVisible();
      await expect(page.locator('.katex-error')).toHaveCount(0);
      await app.solved();
      await app.button(/^(Next|More lessons)$/).click();
    }
    if (index + 1 < LESSONS.length) await app.button(new RegExp(`^${index + 2}\\.`)).click();
  }
});

test('a teacher makes an exercise, and students get only its controls', { tag: '@long' }, async ({ app, page }) => {
  await app.open('one-crack');
  await app.button(/^More/).click();
  await app.button('Make an exercise').click();
  await page.getByRole('textbox', { name: 'Question' }).fill('Is $5 or $10 <b>better</b>?');
  await page.getByRole('checkbox', { name: 'crack: angle' }).check();
  await app.button('Present it').click();
  await app.button('Share').click();
  await app.visit(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  await expect(page.getByText('Is $5 or $10 <b>better</b>?')).toBeVisible();
  await expect(page.getByRole('textbox')).toHaveCount(1);
  await expect(page.locator('.grip')).toHaveCount(0);
  await app.type('Angle', '90');
  expect(await app.flow()).toBeCloseTo(6e-6, 10);
});

test('an embedded exercise keeps its question and its limits', async ({ app, page }) => {
  const exercise = { question: 'Which way is best?', controls: [{ parameter: 'aperture', of: 'crack' }] };
  await app.visit(app.link('crack-and-fault', { exercise, view: { present: true } }).replace('#', '?embed#'));
  await expect(page.getByText(exercise.question)).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Aperture' })).toBeVisible();
  await expect(page.getByText('Drag me')).toBeHidden();
  await expect(app.button('Share')).toBeHidden();
});
