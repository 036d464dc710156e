import type { Slot } from '../check/typed-tree';
import type { Module } from '../emit/module';
import type { Effect } from './effects';
import { loopVariables } from './loops';
import type { Site } from './planner';
import type { TemplatePlan } from './template-plan';

type LoopVariable = keyof ReturnType<typeof loopVariables>;

/** The code that ends the reuse of answers before a call with this effect, if it must. */
export function forgetCode(effect: Effect): string | undefined {
  if (effect === 'anything') return 'r.queries?.forget()';
  return effect === 'mutates' ? 'r.queries?.forgetObjects()' : undefined;
}

/**
 * Writes the code by which a template tells the look-ahead where it is and what its variables hold. Only a
 * template that may be waiting for a query has any.
 */
export class Tracker {
  constructor(
    private readonly plan: TemplatePlan,
    private readonly module: Module,
  ) {}

  /** The variables that the template must declare itself, even for its blocks, so that it can show them all. */
  get variables(): ReadonlySet<string> {
    return this.plan.variables;
  }

  enterTemplate(): string {
    // A layout with no query of its own is tracked only when a caller with one has begun tracking.
    const queries = this.plan.reachesQuery ? 'r.useQueries()' : 'r.queries?';
    const name = JSON.stringify(this.module.options.name);
    return `const frame = ${queries}.enterTemplate(${name}, () => ({ ${[...this.variables].join(', ')} }));`;
  }

  enterBlock(): string {
    return 'const frame = r.queries?.enterBlock();';
  }

  leaveBlock(): string {
    return 'frame?.leave();';
  }

  /** Undefined for a call that the look-ahead never resumes from. */
  at(site: Site): string | undefined {
    const path = this.plan.paths.get(site);
    return path && `frame?.at(${this.module.constant('path', JSON.stringify(path))})`;
  }

  /** Assigns those of a loop's variables that the plan reads. */
  progress(loop: Slot, values: Partial<Record<LoopVariable, string>>): string[] {
    const names = loopVariables(loop);
    return Object.entries(values)
      .map(([variable, code]) => [names[variable as LoopVariable], code] as const)
      .filter(([name]) => this.variables.has(name))
      .map(([name, code]) => `${name} = ${code}`);
  }
}
