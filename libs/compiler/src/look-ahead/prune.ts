import type { Operand } from '@samovar/runtime';
import type { Code, Step } from './computations';

/**
 * Leaves out of a plan the steps that no query or call depends on, so that a look-ahead does not compute what
 * is only printed.
 */
export class Pruner {
  /** The variables that the remaining steps read. */
  readonly needed = new Set<string>();

  constructor(bodies: readonly (readonly Step[])[], result: Code | null) {
    this.need(result);
    for (let known = -1; known !== this.needed.size;) {
      known = this.needed.size;
      for (const body of bodies) this.mark(body);
    }
  }

  keeps(step: Step): boolean {
    return this.matters(step) || mayJump(step);
  }

  private matters(step: Step): boolean {
    if (step.kind === 'set') return this.needed.has(step.to);
    if (step.kind === 'break' || step.kind === 'continue') return false;
    if (step.kind !== 'if' && step.kind !== 'loop') return true;
    return listsIn(step).some((steps) => steps.some((inner) => this.matters(inner)));
  }

  /** Goes backwards, because a step usually needs those before it. */
  private mark(steps: readonly Step[]): void {
    for (const step of steps.toReversed()) {
      if (!this.keeps(step)) continue;
      for (const inner of listsIn(step)) this.mark(inner);
      for (const operand of operandsIn(step)) this.need(operand);
    }
  }

  private need(operand: Operand<Code>): void {
    if (typeof operand === 'string') this.needed.add(operand);
    else if (typeof operand === 'object') for (const name of operand?.reads ?? []) this.needed.add(name);
  }
}

function listsIn(step: Step): readonly (readonly Step[])[] {
  return step.kind === 'if' ? [step.then, step.otherwise] : step.kind === 'loop' ? [step.body] : [];
}

/** Whether a step can end a pass of the loop around it. */
function mayJump(step: Step): boolean {
  if (step.kind === 'if') return step.then.some(mayJump) || step.otherwise.some(mayJump);
  return step.kind === 'break' || step.kind === 'continue';
}

function operandsIn(step: Step): readonly Operand<Code>[] {
  switch (step.kind) {
    case 'set':
      return [step.value];
    case 'query':
      return [step.args];
    case 'call':
      return step.args;
    case 'run':
      return [step.block];
    case 'if':
      return [step.test];
    default:
      return [];
  }
}
