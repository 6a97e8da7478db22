// A picture behind a 2D model. It is part of the view, and is held whole, so that a file needs nothing beside it.
import * as z from 'zod';
import { optional, required } from '../description';
import { because, between, list, real, record } from '../fields';
import { LIMITS } from '../limits';
import type { Scenario } from '../schema';

/** These formats can hold no script, and an address of this kind asks nothing of any host. */
const RASTER = /^data:image\/(png|jpeg|webp);base64,[\w+/]+=*$/;

const image = z
  .string(because('notPicture'))
  .max(LIMITS.pictureCharacters, because('pictureTooLarge', { megabytes: LIMITS.pictureCharacters / 1e6 }))
  .regex(RASTER, because('notPicture'));
const corner = list(real, 2).length(2, because('listLength', { dimension: 2 }));

export const DEFAULT_COVER = 0.45;

export const backdrop = record({
  image: required(image, 'A PNG, JPEG or WebP picture, as a data URL in base64.'),
  corners: required(
    list(corner, 3).length(3, because('listLength', { dimension: 3 })),
    'Where its top left, top right and bottom left corners lie, in m.',
  ),
  cover: optional(between(0, 1), 'How far the colours of the model hide it.', { default: DEFAULT_COVER }),
});

export type Backdrop = z.infer<typeof backdrop>;

type Viewed = Pick<Scenario, 'view' | 'exercise'>;

/** Gives the scenario with its picture, and each of its steps', replaced or left out. */
export function withBackdrops<Model extends Viewed>(
  scenario: Model,
  replace: (own: Backdrop) => Backdrop | null,
): Model {
  const { view, exercise } = scenario;
  const { backdrop: picture, ...rest } = view ?? {};
  const other = picture && replace(picture);
  const steps = exercise?.steps?.map((step) => ({ ...step, model: withBackdrops(step.model, replace) }));
  return {
    ...scenario,
    ...(picture && { view: other ? { ...rest, backdrop: other } : rest }),
    ...(steps && { exercise: { ...exercise, steps } }),
  };
}

export const withoutBackdrops = <Model extends Viewed>(scenario: Model): Model => withBackdrops(scenario, () => null);

export const backdropsOf = ({ view, exercise }: Viewed): Backdrop[] => [
  ...(view?.backdrop ? [view.backdrop] : []),
  ...(exercise?.steps ?? []).flatMap(({ model }) => backdropsOf(model)),
];

export const hasBackdrop = (scenario: Viewed): boolean => backdropsOf(scenario).length > 0;
