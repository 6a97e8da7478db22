import type { Page } from '@playwright/test';

/** Gives the values that the app's database has committed. Opening one that is not there yet would make it, with no store. */
export const storedValues = (page: Page) =>
  page.evaluate<{ title?: string }[]>(`new Promise(async (resolve) => {
    if (!(await indexedDB.databases()).some(({ name }) => name === 'fissure')) return resolve([]);
    indexedDB.open('fissure').onsuccess = ({ target: { result: database } }) => {
      database.transaction('work').objectStore('work').getAll().onsuccess = ({ target }) => (database.close(), resolve(target.result));
    };
  })`);
