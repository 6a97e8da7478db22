/** As Markdown, so that the docs can hold it as it is. */
export function printTable(title: string, header: string[], rows: (string | number)[][]) {
  const line = (cells: (string | number)[]) => `| ${cells.join(' | ')} |`;
  console.log(`## ${title}\n\n${[header, header.map(() => '---'), ...rows].map(line).join('\n')}\n`);
}
