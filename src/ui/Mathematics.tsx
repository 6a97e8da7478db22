import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef } from 'react';

export function Formula({ tex, isBlock = false }: { tex: string; isBlock?: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(
    () =>
      katex.render(tex, element.current!, {
        displayMode: isBlock,
        throwOnError: false,
        trust: false,
        maxSize: 10,
        maxExpand: 200,
        strict: false,
      }),
    [tex, isBlock],
  );
  return <span ref={element} className={isBlock ? 'formula' : undefined} tabIndex={isBlock ? 0 : undefined} />;
}

/** With mathematics between dollar signs. KaTeX is given no trust, so that can hold no link and no HTML. */
export function Prose({ text }: { text: string }) {
  return text.split('$').map((part, index) => (index % 2 === 0 ? part : <Formula key={index} tex={part} />));
}
