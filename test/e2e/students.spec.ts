// Students get an exercise as it was written, and keep what they have predicted.
import { galleryScenario } from '../../src/scenario/gallery';
import { fromLink } from '../../src/scenario/link';
import { modelOf } from '../../src/scenario/steps';
import { type App, expect, test } from './app';
import { cards } from './keptWork';

const LONG = { tag: '@long' };
const mesh = { unknowns: 300 };
const model = modelOf({ ...galleryScenario('one-crack'), mesh });
const steps = [1, 2, 3].map((number) => ({
  question: `Question ${number}?`,
  choices: [{ text: 'More' }, { text: 'Less' }],
  answer: 0,
  controls: [{ parameter: 'orientation', of: 'crack', min: 20, max: 60 }],
  model,
}));
const written = { mesh, exercise: { controls: [], steps } };

const angle = ({ page }: App) => page.getByRole('textbox', { name: 'Angle', exact: true });
const heading = ({ page }: App, step: number) => page.getByRole('heading', { name: `Step ${step} of` });

async function shared({ page, button }: App) {
  await button('Share').click();
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');
  return link;
}

test('Share gives the start, and a student comes back to their predictions and not to the editor', async ({
  app,
  page,
}) => {
  await app.open('one-crack', written);
  const link = await shared(app);
  expect(fromLink(link).view).toEqual({ present: true });
  await app.button('Present it').click();
  await app.button('Less').click();
  await app.button('Next').click();
  await app.button('Less').click();
  await app.type('Angle', '50');
  expect(await shared(app)).toBe(link);

  await app.visit(link);
  await app.button('More').click();
  await app.button('Next').click();
  await app.button('Less').click();
  await app.type('Angle', '45');
  await app.visit();
  await expect(app.button('Less')).toHaveAttribute('aria-pressed', 'true');
  await expect(angle(app)).toHaveValue('45');
  await expect(page.getByLabel('The right one')).toHaveCount(0);
  await app.button('Next').click();
  await app.button('More').click();
  await app.button('Was I right?').click();
  await expect(page.getByText('Finished, with 2 of 3 predictions right.')).toBeVisible();
  await app.button('Start again').click();
  await expect(heading(app, 1)).toBeVisible();
  await expect(app.button('Less')).toBeVisible();
});

test('a look at the editor, and the link opened again, leave a student one card', LONG, async ({ app, page }) => {
  const exercise = { question: 'Why?', controls: steps[0].controls };
  const link = app.link('one-crack', { mesh, exercise, view: { present: true } });
  await app.visit(link);
  const start = await angle(app).inputValue();
  await app.type('Angle', '45');
  await page.reload();
  await app.button('Reset').click();
  await expect(angle(app)).toHaveValue(start);
  await app.visit(link);
  await app.type('Angle', '50');
  await app.menu('Open in the editor', 'Exercise menu');
  await expect(app.button('Present it')).toBeVisible();
  await app.visit();
  await expect(angle(app)).toHaveValue('50');
  await app.menu('Gallery', 'Exercise menu');
  await expect(cards(app)).toHaveText([/as a student/]);
});

test('a teacher who reloads is still presenting, and what they try is not saved', LONG, async ({ app, page }) => {
  await app.open('one-crack', written);
  await page.getByRole('textbox', { name: 'Question' }).fill('Changed?');
  await app.button('Present it').click();
  await app.button('More').click();
  const start = await angle(app).inputValue();
  await app.type('Angle', '50');
  await page.reload();
  await expect(angle(app)).toHaveValue('50');
  await page.keyboard.press('Escape');
  await page.getByRole('textbox', { name: 'Question' }).fill('Changed again?');
  await app.button('Gallery').click();
  await expect(cards(app)).toHaveCount(1);
  await app.visit();
  await app.button('Present it').click();
  await expect(page.getByText('Changed again?')).toBeVisible();
  await app.button('Less').click();
  await expect(angle(app)).toHaveValue(start);
});

test('a lesson keeps its predictions and the focus, and Escape ends its presentation', LONG, async ({ app, page }) => {
  const press = (name: string) => app.button(name).press('Enter');
  await app.visit(`${app.address}#lesson=darcy&step=1`);
  await press('It quadruples');
  await press('Reset');
  await expect(app.button('Reset')).toBeFocused();
  await press('Was I right?');
  await expect(page.locator(':focus')).toContainText('Not quite.');
  await app.button('Lab').click();
  await app.button('Playground').click();
  await expect(page.locator('.verdict')).toBeVisible();
  await page.reload();
  await expect(page.locator('.verdict')).toBeVisible();

  await app.menu('Present', 'Lesson menu');
  await press('Next');
  await expect(page.locator(':focus')).toContainText('Step 2 of');
  await page.keyboard.press('Escape');
  await expect(heading(app, 2)).toBeVisible();
  expect(await shared(app)).toBe(`${app.address}#lesson=darcy&step=1`);
});

test('a start outside its limits is pointed out, and a double click removes one step', LONG, async ({ app, page }) => {
  await app.open('one-crack', written);
  await app.type('Least', '40');
  await expect(page.getByText(/^It starts at 26.6.*outside its limits/)).toBeVisible();
  await app.button('Share').click();
  await expect(page.getByText(/^Step 1, crack: angle. It starts at/)).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Embed code' })).toHaveValue(/max-width:100%/);
  await app.button('For teachers').click();
  expect(fromLink(await page.getByRole('textbox', { name: 'Link' }).inputValue())).toEqual(await app.scenario());
  await page.keyboard.press('Escape');
  for (const left of [2, 1]) {
    await app.button('Remove this step').dblclick();
    await expect(app.button(/^Step \d/)).toHaveCount(left);
  }
});

test('a pinned comparison reaches students, and a sweep keeps to their limits', LONG, async ({ app, page }) => {
  await app.open('one-crack', { ...written, view: { sweep: {} } });
  await app.menu('Pin this result', 'Compare');
  const pinned = page.locator('.side-card').filter({ hasText: 'Pinned' });
  await expect(pinned).toBeVisible();
  await app.visit(await shared(app));
  await app.button('More').click();
  await expect(pinned).toBeVisible();
  await app.button('Find the worst').click();
  await expect(angle(app)).toHaveValue('60');
  await app.button('Find the best').click();
  await expect(angle(app)).toHaveValue('20');
  await app.button('Next').click();
  await app.button('More').click();
  await expect(pinned).toBeHidden();
});

test("a renamed fracture keeps its students' control", LONG, async ({ app }) => {
  await app.open('one-crack', written);
  await app.button(/^crack/).click();
  await app.button(/^Position and name/).click();
  await app.type('Name', 'joint');
  await app.button('Present it').click();
  await app.button('More').click();
  await expect(angle(app)).toBeVisible();
});
