import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

const onPath = (names: string[]) =>
  (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

/** CHROME_PATH, else an installed browser, else the one that npm brings (Linux only; CHROME_PATH=npm asks for it). */
async function findBrowser() {
  const found = process.env.CHROME_PATH ?? [...onPath(NAMES), ...USUAL_PLACES].find((path) => existsSync(path));
  if (found && found !== 'npm') return found;
  // The package unpacks the system libraries that a bare machine lacks only when it believes it is on AWS Lambda.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  return (await import('@sparticuz/chromium')).default.executablePath();
}

export const launchOptions = async () => ({
  executablePath: await findBrowser(),
  // Only WebGL goes through the emulated GPU: painting the page through it too is several times slower.
  args: [
    '--use-gl=angle',
    '--use-angle=swiftshader',
    '--enable-unsafe-swiftshader',
    '--disable-gpu-compositing',
    '--disable-gpu-rasterization',
    '--disable-quic',
  ],
});

/** Shaders are still compiled and buffers filled; only the slow drawing in software is left out, unless the page sets `draws`. */
export const SKIP_DRAWING = `for (const name of ['drawArrays', 'drawElements', 'drawElementsInstanced', 'clear']) {
  const original = WebGL2RenderingContext.prototype[name];
  WebGL2RenderingContext.prototype[name] = function (...args) { if (window.draws) original.apply(this, args); };
}`;

/** FIREFOX_PATH, else an installed Firefox, if there is one. */
export const findFirefox = () =>
  process.env.FIREFOX_PATH ?? onPath(['firefox', 'firefox-esr']).find((path) => existsSync(path));
