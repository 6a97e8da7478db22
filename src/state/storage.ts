// Browser storage may be full, or blocked so that even naming it throws. Neither may break the page.

function guarded(name: 'localStorage' | 'sessionStorage') {
  const attempt = <Value>(work: (storage: Storage) => Value, fallback: Value): Value => {
    try {
      return work(window[name]);
    } catch {
      return fallback;
    }
  };
  return {
    read: (key: string): string | null => attempt((storage) => storage.getItem(key), null),
    keys: (): string[] => attempt((storage) => Object.keys(storage), []),
    remove: (key: string): void => attempt((storage) => storage.removeItem(key), undefined),
    /** Returns whether it was stored. */
    write: (key: string, value: string): boolean => attempt((storage) => (storage.setItem(key, value), true), false),
  };
}

export const browserStorage = guarded('localStorage');
/** It lasts as long as the tab, through reloads. */
export const tabStorage = guarded('sessionStorage');

let hasAsked = false;

/** A browser may clear a site's storage to make room, and Safari does after a week without a visit. */
export function askToPersist(): void {
  if (hasAsked) return;
  hasAsked = true;
  void (async () => navigator.storage.persist())().catch(() => {});
}

/** Whether the browser has agreed not to clear it. */
export const isPersistent = (): Promise<boolean> => (async () => navigator.storage.persisted())().catch(() => false);
