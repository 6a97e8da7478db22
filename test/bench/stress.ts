// npm run stress                                      900 draws from the families of exact answers
// npm run stress -- families COUNT [SEED] [FAMILY...]  so many, from other seeds or from some of the families
// npm run stress -- hillsides COUNT [SEED]              water tables in random jointed hillsides
// npm run stress -- DIMENSION COUNT [SEED] [KIND]      the property tests on many more cases: see properties.ts
import { FAMILIES } from '../families';
import { stressFamilies } from './families';
import { stressHillsides } from './hillsides';

const [what = 'families', count = '900', ...rest] = process.argv.slice(2);
if (what === 'families') {
  const seed = /^\d+$/.test(rest[0]) ? Number(rest.shift()) : 1;
  if (!(Number(count) >= 1) || rest.some((name) => !(name in FAMILIES)))
    throw new Error(`Give a count, and then a seed or some of these families: ${Object.keys(FAMILIES).join(', ')}.`);
  process.exitCode = Number(!(await stressFamilies(Number(count), seed, rest.length > 0 ? rest : undefined)));
} else if (what === 'hillsides') process.exitCode = Number(!stressHillsides(Number(count), Number(rest[0] ?? 1)));
else await import('./properties');
