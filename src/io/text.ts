import { refuse } from '../scenario/errors';
import { LIMITS } from '../scenario/limits';

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes) refuse('', `The file is larger than the limit of ${LIMITS.fileBytes / 1e6} MB.`);
}

/** Node's decoder reads Windows-1252 as Latin-1, which differs in these 32 characters. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function wideEncoding([first, second]: Uint8Array): string | null {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : null;
}

function decode(bytes: Uint8Array, remark: (text: string) => void): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    remark('The file is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.');
    return new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\u0080-\u009f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  }
}

/** UTF-8, UTF-16 or Windows-1252, with any line ending, to text with \n. */
export function decodeText(bytes: Uint8Array, remark: (text: string) => void = () => {}): string {
  checkFileSize(bytes.length);
  const text = decode(bytes, remark);
  if (text.includes('\0')) refuse('', 'This is not a text file. Save it as CSV or plain text, in UTF-8.');
  // oxlint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl-Z
  return text.replace(/^\uFEFF+|\x1a$/g, '').replace(/\r+\n|\r/g, '\n');
}
