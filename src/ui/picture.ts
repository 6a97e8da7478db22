// The stage as a PNG, with its title and colour bar.
import { formatNumber } from '../io/format';
import { useDocument } from '../state/document';
import { notify, usePage } from '../state/page';
import { viewOption } from '../state/view';
import { colourStops, PAGE_COLOURS } from '../view/colours';
import { barTicks, type Shading } from '../view/shading';
import { download } from './files';

const FOOTER = 84;
const RESOLUTION = 2;

async function overlayImage(overlay: Element): Promise<HTMLImageElement> {
  const copy = overlay.cloneNode(true) as Element;
  for (const element of copy.querySelectorAll('.editing, .grip')) element.remove();
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

function drawFooter(context: CanvasRenderingContext2D, shading: Shading, top: number, width: number): void {
  const { title = '' } = useDocument.getState().scenario;
  const barWidth = Math.min(360, width / 2 - 30);
  const left = width - barWidth - 30;
  const gradient = context.createLinearGradient(left, 0, left + barWidth, 0);
  for (const [index, stop] of colourStops(shading.colours ?? viewOption('colours'), 33).entries())
    gradient.addColorStop(index / 32, stop);
  context.fillStyle = gradient;
  context.fillRect(left, top + 30, barWidth, 16);
  context.fillStyle = PAGE_COLOURS[usePage.getState().theme].text;
  context.font = "600 16px 'Inter Variable', sans-serif";
  context.fillText(title, 20, top + 34, left - 40);
  context.font = "14px 'Inter Variable', sans-serif";
  context.fillText(
    document.querySelector<HTMLElement>('.readout .headline')!.innerText.replace(/\s+/g, ' '),
    20,
    top + 56,
    left - 40,
  );
  context.fillText(`${shading.name} (${shading.unit})`, left, top + 22);
  context.textAlign = 'center';
  for (const { value, at } of barTicks(shading, barWidth / 80))
    context.fillText(formatNumber(value, 7), left + at * barWidth, top + 64);
}

function drawComparisonLabels(context: CanvasRenderingContext2D, whole: DOMRect): void {
  context.font = "600 16px 'Inter Variable', sans-serif";
  for (const label of document.querySelectorAll('.comparison-labels span')) {
    const { left, top, width } = label.getBoundingClientRect();
    context.fillText(label.textContent, left + width / 2 - whole.left, top - whole.top + 16);
  }
}

export async function savePicture(shading: Shading): Promise<void> {
  const viewports = [...document.querySelectorAll<HTMLElement>('.viewport')];
  const whole = viewports[0].parentElement!.getBoundingClientRect();
  const canvas = Object.assign(document.createElement('canvas'), {
    width: RESOLUTION * whole.width,
    height: RESOLUTION * (whole.height + FOOTER),
  });
  const context = canvas.getContext('2d')!;
  context.scale(RESOLUTION, RESOLUTION);
  context.fillStyle = PAGE_COLOURS[usePage.getState().theme].card;
  context.fillRect(0, 0, whole.width, whole.height + FOOTER);
  for (const viewport of viewports) {
    const { left, top, width, height } = viewport.getBoundingClientRect();
    const layers = [...viewport.querySelectorAll('canvas'), await overlayImage(viewport.querySelector('.overlay')!)];
    for (const layer of layers) context.drawImage(layer, left - whole.left, top - whole.top, width, height);
  }
  drawFooter(context, shading, whole.height, whole.width);
  drawComparisonLabels(context, whole);
  canvas.toBlob((blob) =>
    blob ? download('.png', blob, 'image/png') : notify('The picture could not be made.', true),
  );
}
