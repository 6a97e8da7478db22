// Saves the figure on the page as a file that needs nothing else.
import latin from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url';
import { download } from '../files';
import marks from '../styles/marks.generated.woff2?url';

const TOO_LARGE = 'The browser could not make a picture of this size. Try a smaller one.';

async function fontFace(family: string, address: string): Promise<string> {
  const bytes = new Uint8Array(await (await fetch(address)).arrayBuffer());
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `@font-face{font-family:"${family}";font-weight:100 900;src:url(data:font/woff2;base64,${data})}`;
}

function sizeOf(sheet: HTMLElement, width: number): [number, number] {
  return [width, Math.round((width * sheet.offsetHeight) / sheet.offsetWidth)];
}

async function drawingOf(sheet: HTMLElement, pixels: number): Promise<string> {
  const copy = sheet.querySelector(':scope > svg')!.cloneNode(true) as SVGElement;
  const [width, height] = sizeOf(sheet, pixels);
  copy.setAttribute('width', String(width));
  copy.setAttribute('height', String(height));
  const style = document.createElementNS(copy.namespaceURI, 'style');
  style.textContent = (await Promise.all([fontFace('Inter Variable', latin), fontFace('Inter Marks', marks)])).join('');
  copy.prepend(style);
  // XML cannot hold the control characters that a title may.
  return new XMLSerializer().serializeToString(copy).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

export async function saveSvg(sheet: HTMLElement, pixels: number): Promise<void> {
  download('.svg', await drawingOf(sheet, pixels), 'image/svg+xml');
}

export async function savePng(sheet: HTMLElement, pixels: number): Promise<void> {
  const drawing = new Image();
  drawing.src = `data:image/svg+xml,${encodeURIComponent(await drawingOf(sheet, pixels))}`;
  await drawing.decode();
  // A canvas that has just changed its size is drawn again in the next frame.
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  const [width, height] = sizeOf(sheet, pixels);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  if (!context) throw new Error(TOO_LARGE);
  context.fillStyle = sheet.style.background;
  context.fillRect(0, 0, width, height);
  const growth = width / sheet.offsetWidth;
  for (const pane of sheet.querySelectorAll<HTMLElement>(':scope > div')) {
    const field = pane.querySelector('canvas');
    if (!field) throw new Error('The model has not been drawn, so there is no figure. It needs WebGL.');
    const [x, y, across, down] = [pane.offsetLeft, pane.offsetTop, pane.offsetWidth, pane.offsetHeight].map((length) =>
      Math.round(growth * length),
    );
    context.drawImage(field, x, y, across, down);
  }
  context.drawImage(drawing, 0, 0, width, height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error(TOO_LARGE);
  download('.png', blob, 'image/png');
}
