import { useViewOption } from '../../state/view';
import { Comparison } from './Compare';
import { Sweep } from './Sweep';

/** A sweep and a comparison go in the side column, so that the model keeps its size. */
export function Beside({ isFixed }: { isFixed: boolean }) {
  return (
    <>
      {useViewOption('sweep') && <Sweep isFixed={isFixed} />}
      <Comparison isFixed={isFixed} />
    </>
  );
}
