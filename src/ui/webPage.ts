// Saves the app and a scenario as one web page. Pictures are shrunk if that keeps it small enough to mail.
import { sumBy } from '../core/lists';
import { excessOf, sizeWarning } from '../io/pageTemplate';
import { messageOf } from '../scenario/errors';
import type { Scenario } from '../scenario/schema';
import { backdropsOf, withBackdrops } from '../scenario/site/backdrop';
import { notify, usePage } from '../state/page';
import type { Handout } from '../state/sharing';
import { pageOf } from '../state/singleFile';
import { download } from './files';
import { shrunkTo } from './site/picture';

/** A picture of fewer characters would be too blurred to be of use. */
const LEAST_PICTURE = 100_000;

/** Each picture gives up the same share of its length. Null if they cannot make up the excess. */
async function withSmallerPictures(scenario: Scenario, excess: number): Promise<Scenario | null> {
  const images = backdropsOf(scenario).map(({ image }) => image);
  const total = sumBy(images, ({ length }) => length);
  const roomFor = (image: string) => Math.floor(image.length * (1 - excess / total));
  if (images.length === 0 || images.some((image) => roomFor(image) < LEAST_PICTURE)) return null;
  const smaller = new Map<string, string>();
  for (const image of new Set(images)) smaller.set(image, await shrunkTo(image, roomFor(image)));
  return withBackdrops(scenario, (own) => ({ ...own, image: smaller.get(own.image)! }));
}

export async function savePage(handout: Handout): Promise<void> {
  try {
    const scenario = await handout.contents();
    const whole = await pageOf(scenario);
    const excess = excessOf(whole);
    const smaller = excess > 0 && (await withSmallerPictures(scenario, excess));
    const page = smaller ? await pageOf(smaller) : whole;
    download(handout.isEmbeddable ? '.html' : '-for-teachers.html', page, 'text/html');
    const remark = smaller
      ? 'The page has a smaller copy of the picture, so that it can be mailed. Your model keeps the sharp one.'
      : sizeWarning(page);
    if (!remark) return;
    usePage.setState({ dialog: null });
    notify(remark);
  } catch (error) {
    usePage.setState({ dialog: null });
    notify(`The web page could not be made (${messageOf(error)}). Check the connection, and try again.`, true);
  }
}
