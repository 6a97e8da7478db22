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

/** Gives the scenario without its picture, or those of its steps. */
export function withoutBackdrops<Model extends Pick<Scenario, 'view' | 'exercise'>>(scenario: Model): Model {
  const { view, exercise } = scenario;
  const { backdrop: picture, ...rest } = view ?? {};
  const steps = exercise?.steps?.map((step) => ({ ...step, model: withoutBackdrops(step.model) }));
  return { ...scenario, ...(picture && { view: rest }), ...(steps && { exercise: { ...exercise, steps } }) };
}

export const hasBackdrop = ({ view, exercise }: Pick<Scenario, 'view' | 'exercise'>): boolean =>
  Boolean(view?.backdrop ?? exercise?.steps?.some(({ model }) => hasBackdrop(model)));
