import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef } from 'react';

export function Formula({ tex, isBlock = false }: { tex: string; isBlock?: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(
    () => katex.render(tex, element.current!, { displayMode: isBlock, throwOnError: false }),
    [tex, isBlock],
  );
  return <span ref={element} className={isBlock ? 'formula' : undefined} tabIndex={isBlock ? 0 : undefined} />;
}

/** The project's own prose, with mathematics between dollar signs. */
export function Prose({ text }: { text: string }) {
  return text.split('$').map((part, index) => (index % 2 === 0 ? part : <Formula key={index} tex={part} />));
}
