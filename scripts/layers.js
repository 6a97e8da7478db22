// A lint rule: a file imports only from its own folder and from the layers before it. docs/architecture.md has the picture.
import { dirname, relative, resolve, sep } from 'node:path';

const LAYERS = [
  'geometry',
  'scenario',
  'kernels',
  'core/kernels.generated',
  'core/outOfMemory',
  'core/workspace',
  'core/arrays',
  'core/lists',
  'core/bisectionRoot',
  'core/pairTable',
  'core/stopwatch',
  'core/linear',
  'core/mesh',
  'core/model',
  'core/fem',
  'core/flux',
  'core/bounds',
  'core/results',
  'core/particles',
  'core/time',
  'core/tracer',
  'core/capabilities',
  'core/sizeEstimate',
  'core/job',
  'core/adaptive',
  'core/methods',
  'core/longSolve',
  'core/solve',
  'experiments',
  'studies',
  'io',
  'lessons',
  'workers',
  'state',
  'view',
  'ui',
  'cli',
  'index',
  'main',
  'sw',
];

/** These know nothing of a scenario, and so cannot word an error for users. */
const UNAWARE = ['core/linear', 'core/mesh'];

/** Why one path under src may not import another, or null. */
function faultOf(from, to) {
  const [own, other] = [from, to].map((path) => LAYERS.find((layer) => `${path}/`.startsWith(`${layer}/`)));
  if (!own || !other) return `${own ? to : from} is in no layer; list its folder in scripts/layers.js`;
  if (LAYERS.indexOf(other) > LAYERS.indexOf(own)) return `${own} may not import ${other}, which is built on it`;
  if (UNAWARE.includes(own) && other === 'scenario') return `${own} may not know of scenarios`;
  const isOtherMethod = own === 'core/methods' && other === own && from.split('/')[2] !== to.split('/')[2];
  return isOtherMethod ? 'a method may not import another' : null;
}

const SOURCE = resolve(import.meta.dirname, '../src');
const pathOf = (file) =>
  relative(SOURCE, file)
    .replaceAll(sep, '/')
    .replace(/\.tsx?$/, '');

function create(context) {
  const check = ({ source }) => {
    if (!source?.value?.startsWith('.')) return;
    const to = pathOf(resolve(dirname(context.filename), source.value));
    const message = to.startsWith('..') ? null : faultOf(pathOf(context.filename), to);
    if (message) context.report({ node: source, message });
  };
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportNamedDeclaration: check,
    ExportAllDeclaration: check,
  };
}

export default { meta: { name: 'fissure' }, rules: { layers: { create } } };
