import { readFileSync } from 'node:fs';

/** A small scenario that once gave a wrong number. */
export const given = (name: string) =>
  JSON.parse(readFileSync(new URL(`../data/numbers/${name}.json`, import.meta.url), 'utf8'));
