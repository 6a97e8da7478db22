// The app may run from one saved file, which holds all that it would otherwise fetch. See scripts/unpack.js.
import { pageWith, TEMPLATE_NAME } from '../io/pageTemplate';
import { compact } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';

const { packedApp } = globalThis as { packedApp?: { template: string; addresses: Record<string, string> } };

export const IS_SINGLE_FILE = packedApp !== undefined;

/** Gives the address of a file that lies beside the page, such as a thumbnail. */
export const publicFile = (path: string): string => packedApp?.addresses[path] ?? `./${path}`;

/** Gives the JSON that this file was saved with, if any. */
export const packedScenario = (): string | null =>
  (IS_SINGLE_FILE && document.getElementById('scenario')?.textContent) || null;

async function template(): Promise<string> {
  if (packedApp) return packedApp.template;
  const response = await fetch(publicFile(TEMPLATE_NAME));
  if (!response.ok) throw new Error(`${TEMPLATE_NAME} is missing`);
  return response.text();
}

export const pageOf = async (scenario: Scenario): Promise<string> => pageWith(await template(), compact(scenario));
