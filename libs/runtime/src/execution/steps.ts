// Runs the generators that `slicing.ts` makes of compiled code.

import { types } from 'node:util';
import { Budget } from './budget';
import type { Render } from './render';
import { Visit } from './visit';

/** A running function. It yields its render's budget to pause, `CAN_WAIT` to ask, and anything else to await it. */
type Steps = Generator<unknown, unknown, unknown>;
type StepsFunction = (...args: never[]) => Steps;

/** A function that can be called as usual, or through `steps` by a caller that can pause too. */
export type Sliceable = ((...args: never[]) => unknown) & { steps?: StepsFunction };

type BlockCall = Parameters<Render['callWithBlock']>;

const CAN_WAIT = Symbol('can wait');

export function sliceable(isAsync: boolean, steps: StepsFunction): Sliceable {
  const whole: Sliceable = isAsync
    ? async (...args) => runSteps(steps(...args))
    : (...args) => runWithoutPause(steps(...args));
  whole.steps = steps;
  return whole;
}

/** Calls a built-in function such as `cache`. Those take asynchronous blocks too, so the block can pause. */
export function* callBuiltInWithBlock(render: Render, ...call: BlockCall): Steps {
  const [owner, member, args, id, body] = call;
  const { steps } = body as Sliceable;
  if (!steps || !(yield CAN_WAIT)) return render.callWithBlock(...call);
  return yield render.awaitWithBlock(owner, member, args, id, sliceable(true, steps) as typeof body);
}

/** Gives the function's result, or a promise of it once the function has had to pause or wait. */
export function runSteps(steps: Steps): unknown {
  const step = answerQuestions(steps, steps.next());
  return step.done ? step.value : finish(steps, step);
}

async function finish(steps: Steps, first: IteratorResult<unknown>): Promise<unknown> {
  let step = first;
  while (!step.done) {
    const awaited: unknown = step.value instanceof Budget ? Visit.acrossPause(step.value) : step.value;
    step = await Promise.resolve(awaited).then(
      (value) => steps.next(value),
      (thrown: unknown) => steps.throw(thrown),
    );
    step = answerQuestions(steps, step);
  }
  return step.value;
}

/** Goes on until the function ends or needs to wait. Awaiting a callee that has already ended needs no wait. */
function answerQuestions(steps: Steps, first: IteratorResult<unknown>): IteratorResult<unknown> {
  let step = first;
  while (!step.done && !(step.value instanceof Budget) && !types.isPromise(step.value))
    step = steps.next(step.value === CAN_WAIT ? true : step.value);
  return step;
}

function runWithoutPause(steps: Steps): unknown {
  let step = steps.next();
  while (!step.done) step = steps.next(false);
  return step.value;
}
