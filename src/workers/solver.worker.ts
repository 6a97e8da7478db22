import { expose, type ProxyMarked, type Remote, releaseProxy, transfer } from 'comlink';
import type { Pass } from '../core/results/solution';
import { solveSteps } from '../core/solve';
import { releaseFromInflow, travelTimes } from '../core/particles/release';
import { InputError } from '../scenario/errors';
import { solveSideBySide } from './sideBySide';
import type { Picture, Refusal, SolveJob } from './protocol';

const TIMED_PARTICLES = 1000;
/** A finer picture looks no different, and would take memory from the solve still to come. */
const LARGEST_INTERIM = 200_000;

function pictureOf(pass: Pass, { pathCount, leastUnknowns }: SolveJob): Picture {
  const solution = pass.solution(pathCount !== null);
  const flow = solution.transport && { ...solution, transport: solution.transport };
  const journeys = flow && pathCount ? releaseFromInflow(flow, pathCount, true) : [];
  return {
    ...solution,
    paths: journeys.map(({ path }) => Float64Array.from(path)),
    travelTimes: flow && pass.isFinal && leastUnknowns < Infinity ? travelTimes(flow, TIMED_PARTICLES) : null,
  };
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value) for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}

let isCancelled = false;

/** Lets a waiting `cancel` message in. A timer would do too, but is slowed in a background tab. */
function breathe(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

const api = {
  async solve(job: SolveJob, onPicture: ((picture: Picture) => void) & ProxyMarked): Promise<Refusal> {
    const deliver = onPicture as unknown as Remote<(picture: Picture) => void>;
    const isDraft = job.leastUnknowns === Infinity;
    isCancelled = false;
    try {
      for (const pass of solveSteps(job.scenario, isDraft)) {
        if (!isDraft) await breathe();
        if (isCancelled) break;
        if ('circuits' in pass) {
          if (!isDraft) pass.answers = await solveSideBySide(pass.circuits);
          continue;
        }
        if (!pass.isFinal && (pass.unknowns < job.leastUnknowns || pass.unknowns > LARGEST_INTERIM)) continue;
        const picture = pictureOf(pass, job);
        // An earlier pass is copied, as the method may still need its arrays.
        if (pass.isFinal) await deliver(transfer(picture, [...buffersIn(picture)]));
        else void deliver(picture);
      }
      return null;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    } finally {
      deliver[releaseProxy]();
    }
  },

  cancel(): void {
    isCancelled = true;
  },
};

export type SolverApi = typeof api;

expose(api);
