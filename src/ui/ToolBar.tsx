import {
  CircleDot,
  CloudRain,
  Droplet,
  Ellipsis,
  Waves,
  Fence,
  type LucideIcon,
  MousePointer2,
  PenTool,
  Ruler,
  Slash,
  Spline,
  SquareDashed,
} from 'lucide-react';
import { addBoundary, waterName } from '../state/boundaries';
import { addDefault } from '../state/items';
import { setTool, type Tool, usePage } from '../state/page';
import { addSpill } from '../state/tracer';
import { MenuButton } from './inputs/MenuButton';
import { dimensionOf } from '../scenario/defaults';
import { useDocument } from '../state/document';

export const TOOLS: { tool: Tool; name: string; label: string; key: string; icon: LucideIcon }[] = [
  { tool: 'select', name: 'Move', label: 'Select and move', key: 'v', icon: MousePointer2 },
  { tool: 'crack', name: 'Crack', label: 'Draw an open crack', key: 'c', icon: Slash },
  { tool: 'barrier', name: 'Barrier', label: 'Draw a barrier', key: 'b', icon: Fence },
  { tool: 'well', name: 'Well', label: 'Place a well', key: 'w', icon: CircleDot },
  { tool: 'pipe', name: 'Pipe', label: 'Draw a pipe, such as a cave', key: 'k', icon: Spline },
  { tool: 'zone', name: 'Zone', label: 'Draw a zone of other rock', key: 'z', icon: SquareDashed },
  { tool: 'probe', name: 'Probe', label: 'Place a piezometer, or drag a probe line', key: 'p', icon: Ruler },
  { tool: 'release', name: 'Spill', label: 'Spill a tracer at a point', key: 'r', icon: Droplet },
];

/** The keyboard has nothing to draw with, so it gets a ready-made item. */
function applyAtOnce(tool: Tool): void {
  if (tool === 'release') addSpill();
  else if (tool !== 'select' && tool !== 'stretch' && tool !== 'trace')
    addDefault(tool === 'probe' ? 'piezometer' : tool);
  setTool('select');
}

/** This many tools are on the bar, and the rest are in a menu. */
const ON_THE_BAR = 4;

const WATERS = [
  { laying: 'river', name: 'River', icon: Waves },
  { laying: 'inflow', name: 'Recharge', icon: CloudRain },
] as const;

export function ToolBar() {
  const current = usePage((state) => state.tool);
  const isFlat = useDocument(({ scenario }) => dimensionOf(scenario.domain) === 2);
  const buttons = TOOLS.map(({ tool, name, label, key, icon: Icon }) => (
    <button
      key={tool}
      type="button"
      aria-pressed={tool === current}
      title={`${label} (${key.toUpperCase()})`}
      onClick={({ detail }) => (detail === 0 ? applyAtOnce(tool) : setTool(tool))}
    >
      <Icon size={20} aria-hidden />
      {name}
    </button>
  ));
  const waters = WATERS.map(({ laying, name, icon: Icon }) => (
    <button
      key={laying}
      type="button"
      onClick={({ detail }) =>
        detail === 0 ? addBoundary(laying, undefined, waterName(laying)) : usePage.setState({ laying, tool: 'stretch' })
      }
    >
      <Icon size={20} aria-hidden />
      {name}
    </button>
  ));
  const tracing = (
    <button key="trace" type="button" title="Draw a line or a shape, point by point" onClick={() => setTool('trace')}>
      <PenTool size={20} aria-hidden />
      Trace
    </button>
  );
  return (
    <div className="tools" role="group" aria-label="Tools">
      {buttons.slice(0, ON_THE_BAR)}
      <MenuButton
        aria-label="More tools"
        data-on={!TOOLS.slice(0, ON_THE_BAR).some(({ tool }) => tool === current)}
        content={[...waters, ...buttons.slice(ON_THE_BAR), isFlat && tracing]}
      >
        <Ellipsis size={20} aria-hidden />
        More
      </MenuButton>
    </div>
  );
}
