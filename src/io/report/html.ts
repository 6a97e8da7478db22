// Builds HTML in which every value is text, unless it was itself built here.
export class Html {
  constructor(readonly markup: string) {}
}

type Content = Html | string | number | false | undefined | Content[];

function markupOf(content: Content): string {
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content instanceof Html) return content.markup;
  return content === false || content === undefined
    ? ''
    : String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export const markup = (parts: TemplateStringsArray, ...values: Content[]): Html =>
  new Html(parts.reduce((whole, part, k) => whole + markupOf(values[k - 1]) + part));

export function table(headings: string[], rows: Content[][]): Html {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table><thead><tr>${headings.map((text) => markup`<th>${text}</th>`)}</tr></thead><tbody>${body}</tbody></table>`;
}
