import { beginGesture } from '../../state/document';

/** Makes all edits until the pointer lifts one drag. Listeners added with the returned options end with it. */
export function holdUntilRelease(): AddEventListenerOptions {
  const end = beginGesture(true);
  const listeners = new AbortController();
  for (const type of ['pointerup', 'pointercancel'])
    addEventListener(type, () => (listeners.abort(), end()), listeners);
  return listeners;
}
