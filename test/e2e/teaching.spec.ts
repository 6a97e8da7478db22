import type { Locator } from '@playwright/test';
import { LESSONS } from '../../src/lessons';
import { expect, PHONE, test } from './app';

test('a prediction is marked, with the reason for the choice that was made', async ({ app, page }) => {
  await app.visit(`${app.address}#lesson=darcy&step=1`);
  await app.button('It quadruples').click();
  await app.type('Head', '31');
  await expect(page.getByRole('alert')).toContainText('Head: must here be at least 1 m and at most 30 m');
  await app.type('Head', '20');
  expect(await app.flow()).toBeCloseTo(12e-6, 10);
  await app.button('Reset').click();
  await expect.poll(() => app.flow()).toBeCloseTo(6e-6, 10);
  await app.button('Was I right?').click();
  await expect(page.locator('.verdict')).toHaveText(/^Not quite. That would need flow to go as the square.*It doubles/);

  await app.menu('Edit a copy', 'Lesson menu');
  await app.button('Step 3').click();
  await expect(page.getByRole('textbox', { name: 'Question' })).toHaveValue('Where is most of the head lost?');
  await expect.poll(async () => (await app.scenario()).zones).toHaveLength(1);
});

test('a step shows its starting curve before the prediction, and keeps it after a change', async ({ app, page }) => {
  await app.visit(`${app.address}#lesson=recession&step=1`);
  const [curve, before] = [page.locator('.plot .series'), page.locator('path.reference')];
  await expect(curve).toBeVisible();
  await app.button('Twice as long').click();
  await page.getByRole('textbox').fill('4e-3');
  await page.keyboard.press('Enter');
  await expect(page.locator('.plot figcaption')).toHaveText('Before your change');
  await app.solved();
  const lastSlope = async (line: Locator) => {
    const points = (await line.getAttribute('d'))!.split('L').map((pair) => pair.split(' ').map(Number));
    const [[x0, y0], [x1, y1]] = [points.at(-20)!, points.at(-1)!];
    return (y1 - y0) / (x1 - x0);
  };
  expect((await lastSlope(curve)) / (await lastSlope(before))).toBeCloseTo(0.5, 1);
  await app.button('Reset').click();
  await expect(before).toHaveCount(0);
});

test('the percolation lesson explains its colours, and plots flow against count', { tag: '@long' }, async ({
  app,
  page,
}) => {
  await app.visit(`${app.address}#lesson=percolation&step=1`);
  await expect(page.getByRole('list', { name: 'What the colours mean' })).toContainText('touches no side');
  await expect(page.locator('.plot')).toHaveCount(0);
  await app.button('Steadily from the start').click();
  await expect(page.locator('[data-batch=done]')).toBeVisible();
  const text = String(await app.saved(() => app.button('Save the sweep as CSV').click()));
  const rows = text
    .trim()
    .split('\r\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  expect(rows.filter(([count, flow]) => count <= 100 && flow > 0)).toEqual([]);
  expect(rows.at(-1)).toEqual([300, expect.any(Number)]);
  expect(rows.at(-1)![1]).toBeGreaterThan(0);
});

test('an exercise of one question shows its text as text, and only its controls', async ({ app, page }) => {
  const question = 'Is $5 or $10 <b>better</b>?';
  const exercise = { question, explanation: 'Because.', controls: [{ parameter: 'orientation', of: 'crack' }] };
  await app.visit(app.link('one-crack', { exercise, view: { present: true } }).replace('#', '?embed#'));
  await expect(page.getByText(question)).toBeVisible();
  await expect(page.getByRole('textbox')).toHaveCount(1);
  await expect(page.locator('.grip')).toHaveCount(0);
  await expect(app.button('Share')).toBeHidden();
  const flow = await app.flow();
  await app.type('Angle', '90');
  expect(await app.flow()).toBeCloseTo(6e-6, 10);
  await app.button('Reset').click();
  await expect.poll(() => app.flow()).toBe(flow);
  await app.button('Why?').click();
  await expect(page.getByText('Because.')).toBeVisible();
});

test('undo leads back through other steps and past a presentation, which Escape leaves', async ({ app, page }) => {
  await app.open('one-crack');
  await app.menu('Make an exercise');
  const question = page.getByRole('textbox', { name: 'Question' });
  await expect(question).toBeInViewport();
  await question.fill('First?');
  await app.button('Add step').click();
  await expect(question).toHaveValue('');
  await app.button('Present it').click();
  await app.button('Next').click();
  await page.keyboard.press('Escape');
  await expect(app.button('Step 2')).toHaveAttribute('aria-pressed', 'true');
  await app.button('Undo').click();
  await expect(app.button('Step 2')).toBeHidden();
  await expect(question).toHaveValue('First?');
  await app.button('Redo').click();
  await expect(app.button('Step 2')).toHaveAttribute('aria-pressed', 'true');
  await app.button('Undo').click();
  await app.button('Undo').click();
  await expect(question).toHaveValue('');
});

test("a student gets a river's level with a slider, and neither its bed nor the editor", async ({ app, page }) => {
  const boundaries = [
    { id: 'left', on: 'xmin', head: 10, leakance: 1e-6 },
    { id: 'right', on: 'xmax', head: 0 },
  ];
  const exercise = { question: 'Why?', controls: [{ parameter: 'boundary', of: 'left' }] };
  await app.visit(app.link('one-crack', { boundaries, exercise, view: { present: true } }));
  await expect(page.getByRole('slider', { name: 'Water level slider' })).toBeVisible();
  await expect(page.getByRole('textbox')).toHaveCount(1);
  await page.keyboard.press('Escape');
  await expect(app.button('Exercise menu')).toBeVisible();
  await expect(app.button('Stop presenting')).toBeHidden();
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('each step of each lesson has its model, question and control on screen together', { tag: '@long' }, async ({
    app,
    page,
  }) => {
    const expectInSight = async (...selectors: string[]) => {
      for (const selector of selectors) await expect(page.locator(selector).first()).toBeInViewport({ ratio: 0.99 });
    };
    await app.visit(`${app.address}#lesson=${LESSONS[0].id}&step=1`);
    for (const [index, { title, steps }] of LESSONS.entries()) {
      for (const [number, { choices, answer }] of steps.entries()) {
        await expect(page.getByRole('heading', { level: 1 })).toHaveText(title);
        await expect(page.getByRole('heading', { name: `Step ${number + 1} of` })).toBeVisible();
        await app.solved();
        // homework.spec.ts does the steps on a hidden site.
        if (!choices) {
          await expectInSight('.model', '.question');
          await app.button(/^(Next|More lessons)$/).tap();
          continue;
        }
        await expectInSight('.model', '.question', '.choices');
        await app.button(choices[answer!].text).tap();
        await expectInSight('.model', '.readout', '.question', '.guide .entry');
        await app.button('Was I right?').tap();
        await expect(page.getByText('You were right.')).toBeVisible();
        await expect(page.locator('.katex-error')).toHaveCount(0);
        await expectInSight('.model');
        await app.button(/^(Next|More lessons)$/).tap();
      }
      if (index + 1 < LESSONS.length) await app.button(new RegExp(`^${index + 2}\\.`)).tap();
    }
  });

  test('a swipe up the model scrolls the page, and leaves the model in sight', async ({ app, page }) => {
    await app.open('one-crack');
    const { x, y } = await app.pixel([90, 8]);
    await app.swipe([0, 20, 60, 110, 160].map((up) => ({ x, y: y - up })));
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
    await expect(page.locator('.model')).toBeInViewport({ ratio: 0.99 });
    expect((await app.scenario()).view?.camera).toBeUndefined();
  });
});
