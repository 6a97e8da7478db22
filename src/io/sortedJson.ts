export type Fields = Record<string, unknown>;

export const hasFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * Writes JSON with each object's fields in alphabetical order, so that equal values give equal text. A scenario's fields
 * change their order when it is edited or passes through a link.
 */
export const sortedJson = (value: unknown): string =>
  JSON.stringify(value, (_, own: unknown) =>
    hasFields(own) ? Object.fromEntries(Object.entries(own).sort(([a], [b]) => (a < b ? -1 : 1))) : own,
  );
