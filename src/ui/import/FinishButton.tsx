import { useEffect, useRef, useState } from 'react';

interface Props {
  label: string;
  /** This is set while the dialog still shows the outcome of earlier choices. */
  isStale?: boolean;
  isRefused: boolean;
  /** This is set on the less likely of two. */
  isMinor?: boolean;
  onFinish: () => void;
}

/** A click applies what is being typed, and finishes once the dialog has followed. A field that is refused gets the focus. */
export function FinishButton({ label, isStale, isRefused, isMinor, onFinish }: Props) {
  const button = useRef<HTMLButtonElement>(null);
  const [clicks, setClicks] = useState(0);
  const answered = useRef(0);
  useEffect(() => {
    if (isStale || answered.current === clicks) return;
    answered.current = clicks;
    const refused = button.current?.closest('.dialog-body')?.querySelector<HTMLElement>('[aria-invalid=true]');
    if (refused) refused.focus();
    else if (!isRefused) onFinish();
  });
  return (
    <button
      ref={button}
      type="button"
      className={isMinor ? undefined : 'primary'}
      disabled={isRefused}
      // If the field were left at the press, what follows from it could move the button from under the release.
      onMouseDown={(event) => event.preventDefault()}
      onClick={({ currentTarget }) => {
        currentTarget.focus();
        setClicks(clicks + 1);
      }}
    >
      {label}
    </button>
  );
}
