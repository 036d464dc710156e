import type { LinkedTemplate } from '../program';
import type { Render } from '../render';
import { Evaluator, UNKNOWN, type Variables, read } from './evaluator';
import type { CallStep, Operand, Plan, QueryStep, Step, StepPath } from './plan';
import type { Query, QueryTable } from './query-table';

/** How far one template or block of a waiting render has come. */
export interface Position {
  readonly caller: Position | null;
  readonly path: StepPath;
  /** Missing for a block, which has the variables of the template that wrote it. */
  readonly template?: { readonly name: string; variables(): Record<string, unknown> };
}

/** One call of a template. */
interface Scope {
  readonly plan: Plan;
  readonly variables: Variables;
}

class PlannedBlock {
  constructor(
    readonly scope: Scope,
    readonly steps: readonly Step[],
  ) {}
}

/** One pass of a loop, and the jumps that it may or may not take. */
interface Pass {
  mayJump: boolean;
  mayBreak: boolean;
}

type Jump = 'break' | 'continue' | undefined;

/** Thrown where nothing further can be started. */
const STOP = Symbol('stop');

/** A look ends after this many steps that start no query. */
const MAX_IDLE_STEPS = 10_000;

const FROM_START: StepPath = [];

const plans = new WeakMap<LinkedTemplate, Plan>();

/**
 * Follows the plans of a waiting render from where it waits, and starts each query that is certain to run.
 *
 * An answer that has not arrived is unknown, and so is all that is computed from it. Code under an unknown
 * condition is walked "in doubt": it starts nothing, what it assigns becomes unknown, and if it holds a `stop`
 * the look ends. Nothing is kept from one look to the next, so a look is never out of step with the render.
 */
export class LookAhead {
  private readonly evaluator: Evaluator;
  /** The positions that the walk has yet to descend to, the innermost first. */
  private positions: Position[] = [];
  private isCertain = true;
  /** The templates that this look has walked in doubt. */
  private readonly doubted = new Set<Plan>();
  private idleSteps = 0;

  constructor(
    private readonly render: Render,
    private readonly table: QueryTable,
    /** Starts a query, and says whether there is room for another. */
    private readonly start: (query: Query) => boolean,
  ) {
    this.evaluator = new Evaluator(render);
  }

  from(innermost: Position): void {
    this.positions = [];
    for (let each: Position | null = innermost; each; each = each.caller) this.positions.push(each);
    this.isCertain = true;
    this.idleSteps = 0;
    this.doubted.clear();
    this.evaluator.changedFormats.clear();
    const { budget } = this.evaluator.scratch;
    budget.resume();
    try {
      const { template, path } = this.positions.pop()!;
      const plan = this.planOf(template!.name);
      this.walkBody(
        plan.bodies[0]!,
        { plan, variables: new Map(Object.entries(template!.variables())) },
        path,
      );
    } catch {
      // A failure ends the look as `STOP` does. The render meets the same failure in its own place.
    } finally {
      budget.pause();
    }
  }

  private walkBody(steps: readonly Step[], scope: Scope, path = FROM_START): void {
    this.walk(steps, scope, { mayJump: false, mayBreak: false }, path);
  }

  private walk(steps: readonly Step[], scope: Scope, pass: Pass, path = FROM_START): Jump {
    for (let i = path[0] ?? 0; i < steps.length; i++) {
      if (++this.idleSteps > MAX_IDLE_STEPS) throw STOP;
      this.evaluator.scratch.budget.tick();
      const step = steps[i]!;
      const jump =
        i === path[0] ? this.resume(step, scope, pass, path.slice(1)) : this.take(step, scope, pass);
      if (jump) return jump;
    }
    return undefined;
  }

  /** Finishes a step that the render is inside. */
  private resume(step: Step, scope: Scope, pass: Pass, path: StepPath): Jump {
    if (step.kind === 'if')
      return this.walk(path[0] === 0 ? step.then : step.otherwise, scope, pass, path.slice(1));
    if (step.kind === 'loop') this.loop(step.body, scope, path);
    else if (step.kind === 'query') scope.variables.delete(step.to);
    else if (step.kind === 'call') this.call(step, scope, this.descend());
    else if (step.kind === 'run') this.run(step.block, scope, this.descend());
    return undefined;
  }

  private descend(): Position {
    const position = this.positions.pop();
    if (!position) throw STOP;
    return position;
  }

  private take(step: Step, scope: Scope, pass: Pass): Jump {
    switch (step.kind) {
      case 'set':
        return void this.set(step.to, step.value, scope);
      case 'query':
        return void scope.variables.set(step.to, this.query(step, scope));
      case 'call':
        return void this.call(step, scope);
      case 'run':
        return void this.run(step.block, scope);
      case 'if':
        return this.branch(step, scope, pass);
      case 'loop':
        return void this.loop(step.body, scope);
      case 'format':
        return void step.changes.forEach((kind) => this.evaluator.changedFormats.add(kind));
      case 'stop':
        throw STOP;
      default:
        if (this.isCertain) return step.kind;
        pass.mayJump = true;
        pass.mayBreak ||= step.kind === 'break';
        return undefined;
    }
  }

  private set(name: string, operand: Operand, scope: Scope): void {
    if (this.isCertain || typeof operand === 'object') scope.variables.set(name, this.value(operand, scope));
    // A block is assigned only as a default. In doubt it is walked at once, as a block that may run.
    else this.run(operand, scope);
  }

  private value(operand: Operand, scope: Scope): unknown {
    if (typeof operand === 'number') return new PlannedBlock(scope, scope.plan.bodies[operand]!);
    if (typeof operand === 'string') return read(scope.variables, operand);
    return operand && this.isCertain ? this.evaluator.evaluate(operand, scope.variables) : UNKNOWN;
  }

  private query({ provider, member, async, args }: QueryStep, scope: Scope): unknown {
    const values = this.value(args, scope) as unknown[] | typeof UNKNOWN;
    if (values === UNKNOWN) return UNKNOWN;
    const owner = provider === null ? (values.shift() as object) : this.render.provider(provider);
    const query = this.table.find(owner, member, values);
    if (query.state === 'new') {
      this.idleSteps = 0;
      if (!async) query.runNow();
      else if (!this.start(query)) throw STOP;
    }
    if (query.state === 'failed') throw STOP;
    return query.state === 'answered' ? query.outcome : UNKNOWN;
  }

  private branch({ test, then, otherwise }: Step & { kind: 'if' }, scope: Scope, pass: Pass): Jump {
    const outcome = this.value(test, scope);
    if (outcome !== UNKNOWN) return this.walk(outcome ? then : otherwise, scope, pass);
    const wasCertain = this.isCertain;
    this.isCertain = false;
    this.walk(then, scope, pass);
    this.walk(otherwise, scope, pass);
    this.isCertain = wasCertain && !pass.mayJump;
    return undefined;
  }

  private loop(body: readonly Step[], scope: Scope, path = FROM_START): void {
    const wasCertain = this.isCertain;
    for (let from = path; this.isCertain; from = FROM_START) {
      const pass = { mayJump: false, mayBreak: false };
      if (this.walk(body, scope, pass, from) === 'break') return;
      this.isCertain = !pass.mayBreak;
    }
    // One pass in doubt stands for any number of them.
    this.walkBody(body, scope);
    this.isCertain = wasCertain;
  }

  private run(named: number | string, scope: Scope, position?: Position): void {
    const block = this.value(named, scope);
    if (block instanceof PlannedBlock) this.walkBody(block.steps, block.scope, position?.path);
    else if (block !== null) throw STOP;
  }

  private call({ to, template, args }: CallStep, caller: Scope, position?: Position): void {
    const plan = this.planOf(template);
    if (!this.isCertain) {
      if (to !== null) caller.variables.delete(to);
      return this.callInDoubt(plan, args, caller);
    }
    const scope = { plan, variables: new Map(Object.entries(position?.template?.variables() ?? {})) };
    plan.parameters.forEach((name, i) => {
      // A callee that is running has its own variables, in which only the blocks need replacing.
      const isKept = position && typeof args[i] === 'object';
      if (name !== null && !isKept) scope.variables.set(name, this.value(args[i]!, caller));
    });
    this.walkBody(plan.bodies[0]!, scope, position?.path);
    if (to !== null) caller.variables.set(to, this.value(plan.result, scope));
  }

  /**
   * Any of the blocks may run, so each is walked here. The callee then needs none, and one walk of it stands
   * for all its calls.
   */
  private callInDoubt(plan: Plan, args: readonly Operand[], caller: Scope): void {
    for (const arg of args) if (typeof arg !== 'object') this.run(arg, caller);
    if (this.doubted.has(plan)) return;
    this.doubted.add(plan);
    const scope = { plan, variables: new Map(plan.parameters.map((name) => [name ?? '', null])) };
    this.walkBody(plan.bodies[0]!, scope);
  }

  private planOf(name: string): Plan {
    const template = this.render.program.template(name).load();
    if (!template.plan) throw STOP;
    let plan = plans.get(template);
    if (!plan) plans.set(template, (plan = template.plan()));
    return plan;
  }
}
