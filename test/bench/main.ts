// npm run bench [PART...]
import { cpus } from 'node:os';
import { errorEstimates, publishedBenchmarks } from './accuracy';

const PARTS: Record<string, () => unknown> = { published: publishedBenchmarks, estimate: errorEstimates };

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (wanted.some((name) => !(name in PARTS))) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
for (const name of wanted) await PARTS[name]();
