/** An upright line at the moment that is shown, if that is on the plot. */
export function MomentMark({ x, within: [left, right], up }: { x: number; within: number[]; up: number[] }) {
  return x >= left - 1 && x <= right + 1 && <path className="moment" d={`M${x} ${up[0]}V${up[1]}`} />;
}
