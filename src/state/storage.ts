// Browser storage may be full, or blocked so that even naming it throws. Neither may break the page.
import { unlessThrown } from '../io/unlessThrown';

function guarded(name: 'localStorage' | 'sessionStorage') {
  return {
    read: (key: string): string | null => unlessThrown(() => window[name].getItem(key)) ?? null,
    keys: (): string[] => unlessThrown(() => Object.keys(window[name])) ?? [],
    remove: (key: string): void => unlessThrown(() => window[name].removeItem(key)),
    /** Returns whether it was stored. */
    write: (key: string, value: string): boolean =>
      unlessThrown(() => (window[name].setItem(key, value), true)) ?? false,
  };
}

export const browserStorage = guarded('localStorage');
/** This storage lasts as long as the tab, through reloads. */
export const tabStorage = guarded('sessionStorage');

let hasAsked = false;

/** A browser may clear a site's storage to make room, and Safari does after a week without a visit. */
export function askToPersist(): void {
  if (hasAsked) return;
  hasAsked = true;
  void (async () => navigator.storage.persist())().catch(() => {});
}

/** Resolves to whether the browser has agreed not to clear the storage. */
export const isPersistent = (): Promise<boolean> => (async () => navigator.storage.persisted())().catch(() => false);

/** A sandboxed frame has no storage at all, which is not the same as storage that is full. */
export const hasStorage = (): boolean => unlessThrown(() => window.localStorage.length) !== undefined;
