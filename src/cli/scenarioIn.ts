import { scenarioInPage } from '../io/pageTemplate';
import { fromLink, isLink } from '../scenario/link';
import { parseScenario } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';

/** The text holds a scenario, a link or a saved web page. A program that writes JSON puts a link in quotes. */
export const scenarioIn = (text: string): Scenario =>
  /^\s*[^{[\s]/.test(text) && isLink(text)
    ? fromLink(text.replace(/"\s*$/, ''))
    : parseScenario(scenarioInPage(text) ?? text);
