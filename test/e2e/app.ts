import { readFileSync } from 'node:fs';
import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { blankScenario } from '../../src/scenario/blank';
import { exaggerationOf } from '../../src/scenario/exaggeration';
import { type GalleryName, galleryScenario } from '../../src/scenario/gallery';
import type { Scenario } from '../../src/scenario/schema';
import { fromLink, toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { domainFrame } from '../../src/scenario/pose';
import { withViewDefaults } from '../../src/scenario/view';
import { Projection } from '../../src/view/projection';
import { SKIP_DRAWING } from '../support/browser';
import { startServer } from '../support/cli';

/** The playground as a user meets it. */
export class App {
  constructor(
    readonly page: Page,
    readonly address: string,
  ) {}

  /** On a small mesh unless told otherwise, to keep the tests quick. */
  link(name: GalleryName, changes = {}) {
    return toLink(parseScenario({ ...galleryScenario(name), mesh: { unknowns: 3000 }, ...changes }), this.address);
  }

  async open(name: GalleryName, changes = {}) {
    await this.visit(this.link(name, changes));
  }

  /** A confined box of sandstone, 400 by 160 m, with a fall in head from west to east. */
  async openFlatSection() {
    const domain = { shape: 'box', min: [0, 0], max: [400, 160], plane: 'section' };
    const boundaries = [
      { id: 'west', on: 'xmin', head: 160 },
      { id: 'east', on: 'xmax', head: 152 },
    ];
    await this.visit(toLink(parseScenario({ ...blankScenario('map', [1, 1, 1]), domain, boundaries }), this.address));
  }

  async visit(url = this.address) {
    await this.page.goto('about:blank');
    await this.page.goto(url);
    await this.solved();
  }

  /** For tests that look at the canvas's pixels. Call it before opening the page. */
  draw = () => this.page.addInitScript('window.draws = true');
  solved = () => expect(this.page.locator('html')).toHaveAttribute('data-solve', 'done');
  scenario = async () => fromLink(await this.page.evaluate(() => location.href));
  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });
  handle = (name: string) => this.page.locator(`[data-handle="${name}"]`);

  async flow() {
    await this.solved();
    return Number(await this.page.getByRole('status', { name: /^(Flow|Head)$/ }).getAttribute('data-value'));
  }

  async type(label: string, text: string) {
    const field = this.page.getByRole('textbox', { name: label, exact: true });
    await field.fill(text);
    await field.press('Enter');
  }

  async menu(item: string | RegExp, opener = 'Menu') {
    await this.button(opener).click();
    await this.page.locator('.menu:popover-open').getByRole('button', { name: item }).click();
  }

  /** Those that are not on the bar. */
  tool = (name: string) => this.menu(name, 'More tools');
  unknowns = async () => Number(await this.page.locator('.status').getAttribute('data-unknowns'));

  async saved(action: () => Promise<unknown>) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return readFileSync(await file.path());
  }

  /** A finger's stroke through these places on the page. */
  async swipe(places: { x: number; y: number }[]) {
    const session = await this.page.context().newCDPSession(this.page);
    for (const [index, place] of places.entries())
      await session.send('Input.dispatchTouchEvent', {
        type: index === 0 ? 'touchStart' : 'touchMove',
        touchPoints: [place],
      });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  }

  /** Drops files on the page, by name. */
  drop(files: Record<string, string | Uint8Array>) {
    const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]);
    return this.page.evaluate((entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of entries)
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, encoded);
  }

  /** Where a point of the model is on the page. */
  async pixel(point: number[], known?: Scenario) {
    const { domain, view = {} } = known ?? (await this.scenario());
    const frame = domainFrame(domain);
    const box = (await this.page.locator('.model .viewport').boundingBox())!;
    const { camera } = withViewDefaults(view, frame.dimension);
    const [x, y] = new Projection(frame, camera, box.width, box.height, exaggerationOf(domain, view)).toPixel(point);
    return { x: box.x + x, y: box.y + y };
  }

  async place(target: number[] | Locator) {
    if (Array.isArray(target)) return this.pixel(target);
    const box = (await target.boundingBox())!;
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  async click(target: number[] | Locator) {
    const { x, y } = await this.place(target);
    await this.page.mouse.click(x, y);
  }

  /** To a point of the model, or by so many pixels. */
  async drag(from: number[] | Locator, to: number[] | { dx: number; dy: number }, midway = async () => {}) {
    const start = await this.place(from);
    const end = Array.isArray(to) ? await this.pixel(to) : { x: start.x + to.dx, y: start.y + to.dy };
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end.x, end.y, { steps: 3 });
    await midway();
    await this.page.mouse.up();
  }

  private async canvas() {
    const canvas = this.page.locator('.model .field canvas');
    const url = await canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());
    const { data, width } = PNG.sync.read(Buffer.from(url.split(',')[1], 'base64'));
    return { data, width, box: (await canvas.boundingBox())! };
  }

  /** The colours on the WebGL canvas itself, at points of the model. */
  async colours(points: number[][]) {
    const { data, width, box } = await this.canvas();
    const pixels = await Promise.all(points.map((point) => this.pixel(point)));
    return pixels.map(({ x, y }) => {
      const at = 4 * (Math.round(y - box.y) * width + Math.round(x - box.x));
      return [...data.subarray(at, at + 3)];
    });
  }

  /** The box on the page round all that the WebGL canvas has drawn in about this ink, or null if there is none. */
  async inked(hex: string) {
    const { data, width, box } = await this.canvas();
    const ink = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (ink.some((channel, k) => Math.abs(data[4 * pixel + k] - channel) > 60)) continue;
      const [x, y] = [box.x + (pixel % width), box.y + Math.floor(pixel / width)];
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
    return left === Infinity ? null : { x: left, y: top, width: right - left, height: bottom - top };
  }
}

export const test = base.extend<{ app: App }, { address: string }>({
  address: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, provide) => {
      const { address, stop } = await startServer();
      await provide(address);
      stop();
    },
    { scope: 'worker' },
  ],
  // Every test also checks that the page throws nothing, breaks no security policy and asks no other host for anything.
  app: async ({ page, address }, provide) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(String(error.stack)));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => /^https?:\/\/(?!127\.0\.0\.1)/.test(request.url()) && faults.push(request.url()));
    await page.addInitScript(SKIP_DRAWING);
    await provide(new App(page, address));
    expect(faults).toEqual([]);
  },
});

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

export { expect };
