import Papa from 'papaparse';

export type Cell = string | number | null;

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. Numbers are left as numbers. */
export function toCsv(rows: Cell[][]): string {
  const finite = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? null : cell)),
  );
  // The byte-order mark is what makes Excel read it as UTF-8.
  const text = `${Papa.unparse(finite, { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\r\n`;
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
