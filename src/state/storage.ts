// Browser storage may be full, or blocked so that even naming it throws. Neither may break the page.

function attempt<Value>(work: (storage: Storage) => Value, fallback: Value): Value {
  try {
    return work(window.localStorage);
  } catch {
    return fallback;
  }
}

export const readStored = (key: string): string | null => attempt((storage) => storage.getItem(key), null);
export const storedKeys = (): string[] => attempt((storage) => Object.keys(storage), []);
export const removeStored = (key: string): void => attempt((storage) => storage.removeItem(key), undefined);

/** Returns whether it was stored. */
export function writeStored(key: string, value: string): boolean {
  return attempt((storage) => {
    storage.setItem(key, value);
    return true;
  }, false);
}
