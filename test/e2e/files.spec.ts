import { readFileSync } from 'node:fs';
import { FILES } from '../support/fractureFiles';
import { type App, expect, test } from './app';

const drop = ({ page }: App, name: string, text: string) =>
  page.evaluate(
    ([fileName, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], fileName));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, text],
  );

test('a dropped file is refused, asked about or previewed, and results are saved', async ({ app, page }, info) => {
  await app.open('crack-and-fault');
  const before = await app.scenario();
  await drop(app, 'typo.csv', FILES.segments.replace('7,0', 'seven,0'));
  await expect(page.getByRole('alert')).toContainText('line 3');
  expect(await app.scenario()).toEqual(before);

  await drop(app, 'traces.csv', '0,0,10,10\n1,2,8,3\n2,9,7,1\n');
  await app.button('The domain').click();
  await expect(page.getByRole('list', { name: 'What was assumed' })).toContainText('no aperture');
  await page.screenshot({ path: info.outputPath('preview.png') });
  await app.button('Open it').click();
  expect((await app.scenario()).fractures).toHaveLength(2);
  const flow = await app.flow();

  const saved = async (item: RegExp) => {
    const [download] = await Promise.all([page.waitForEvent('download'), app.menu(item)]);
    return readFileSync(await download.path(), 'utf8');
  };
  expect(await saved(/water budget/)).toContain(`boundary,left,${String(flow).slice(0, 6)}`);
  expect(await saved(/ParaView/)).toContain('<VTKFile');
  expect(await saved(/PorePy/)).toContain('2,2,9,7,1');
  const file = await saved(/Save the scenario/);
  const imported = await app.scenario();
  await app.open('crack-and-fault');
  await drop(app, 'mine.json', file);
  await expect.poll(app.scenario).toEqual(imported);
});
