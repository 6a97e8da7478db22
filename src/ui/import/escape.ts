import { useEffect } from 'react';

/** In a dialog's field, Escape only leaves the field, so that what was pasted or cropped is not lost. */
export function useEscapeLeavesField(): void {
  useEffect(() => {
    const leave = (event: KeyboardEvent): void => {
      const field = event.target;
      if (event.key !== 'Escape' || !(field instanceof HTMLElement) || !field.matches('input, textarea')) return;
      event.preventDefault();
      // By then the field has dropped its draft, which leaving it would apply.
      setTimeout(() => field.blur());
    };
    addEventListener('keydown', leave, true);
    return () => removeEventListener('keydown', leave, true);
  }, []);
}
