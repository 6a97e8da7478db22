import { useUnits, useViewOption } from '../state/view';
import { colouringsOf } from '../view/fractureValues';
import type { Shown } from '../view/shown';
import { colouringOf, hasConductorsInRock } from './useScenes';

/** Gives the menu of what the fractures may be coloured by, and the entry that is in use. */
export function useFractureColours(shown: Shown): { options: [string, string][]; value: string } {
  const look = { field: useViewOption('field'), fractureColours: useViewOption('fractureColours') };
  const { picture, scenario } = shown;
  const options = Object.entries(colouringsOf(scenario, useUnits())).map(
    ([option, { name, unit }]): [string, string] => {
      const short = option === 'flow' ? 'In fractures' : name;
      return [option, unit ? `${short} (${unit})` : short];
    },
  );
  const plain =
    picture.rock.cells.length === 0
      ? 'Head or cluster'
      : picture.rock.dimension === 2
        ? 'Plain fractures'
        : 'Fractures as rock';
  const mayBePlain = !(hasConductorsInRock(picture) && look.field === 'flux');
  return { options: mayBePlain ? [...options, ['field', plain]] : options, value: colouringOf(shown, look) ?? 'field' };
}
