export interface Problem {
  /** Where it is, as in `fractures[2].aperture`. Empty when it concerns the whole input. */
  path: string;
  message: string;
}

const describeProblem = ({ path, message }: Problem): string => (path ? `${path}: ${message}` : message);

/** Input that the user can mend. Any other error is a fault of the program. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

export function refuse(path: string, message: string): never {
  throw new InputError([{ path, message }]);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
