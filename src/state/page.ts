// Holds the state of the page itself, which is neither in the link nor in the history.
import { create } from 'zustand';
import type { BoundaryKind } from '../scenario/sides';
import { IS_SINGLE_FILE } from './singleFile';
import { browserStorage, hasStorage } from './storage';

const THEME_KEY = 'fissure.theme';

export type Tool =
  'select' | 'crack' | 'barrier' | 'well' | 'pipe' | 'zone' | 'probe' | 'release' | 'stretch' | 'trace';
export type Traced = 'crack' | 'barrier' | 'river' | 'zone' | 'outline';
export type DialogName =
  | 'new'
  | 'figure'
  | 'gallery'
  | 'share'
  | 'help'
  | 'source'
  | 'lessons'
  | 'import'
  | 'measurements'
  | 'picture'
  | 'marking';

export const isLabAddress = (): boolean => /^#lab(=|$)/.test(location.hash);

interface PageState {
  tool: Tool;
  /** A drag along a side lays this kind of boundary there. */
  laying: BoundaryKind;
  /** Clicks with the tracing tool draw this. */
  traced: Traced;
  dialog: DialogName | null;
  notice: { text: string; isError: boolean } | null;
  theme: 'light' | 'dark';
  hasEdited: boolean;
  isPlaying: boolean;
  isInLab: boolean;
  /** This is set while the code that draws the field is still loading. */
  awaitsField: boolean;
  /** These files are being imported. */
  files: File[];
}

export const usePage = create<PageState>(() => ({
  tool: 'select',
  laying: 'river',
  traced: 'crack',
  dialog: null,
  notice: null,
  theme: browserStorage.read(THEME_KEY) === 'dark' ? 'dark' : 'light',
  hasEdited: false,
  isPlaying: false,
  awaitsField: false,
  files: [],
  isInLab: isLabAddress(),
}));

export const IS_EMBEDDED = new URLSearchParams(location.search).has('embed');
/** In someone else's frame, the page does not try to keep the user's work. */
export const SAVES_WORK = !IS_EMBEDDED && (!IS_SINGLE_FILE || hasStorage());

export const setTool = (tool: Tool): void => usePage.setState({ tool });
export const startTracing = (traced: Traced): void => usePage.setState({ tool: 'trace', traced });
export const setPlaying = (isPlaying: boolean): void => usePage.setState({ isPlaying });
export const showDialog = (dialog: DialogName | null): void => usePage.setState({ dialog });
export const notify = (text: string, isError = false): void => usePage.setState({ notice: { text, isError } });
export const dismissNotice = (): void => usePage.setState({ notice: null });

export function toggleTheme(): void {
  const theme = usePage.getState().theme === 'dark' ? 'light' : 'dark';
  usePage.setState({ theme });
  browserStorage.write(THEME_KEY, theme);
}
