import { type Operand, isBlockType } from '@samovar/runtime';
import { operandsOf } from '../check/operands';
import type { Call, Expression, FunctionBody, Invoke, Statement } from '../check/typed-tree';
import { argumentCodes, templateArgumentCode } from '../emit/calls';
import { dataCode, markupCode } from '../emit/expressions';
import { type Module, local } from '../emit/module';
import { type Code, ComputationWriter, type Step, code } from './computations';
import { FORMAT_CHANGES, effectOf } from './effects';
import { eachSteps, rangeSteps, set } from './loops';

/** A place in a template at which its render may wait with a query ahead. */
export type Site = Call | Invoke | Statement;

const STOP: Step = { kind: 'stop' };

/** Steps that may or may not run. */
function maybe(then: readonly Step[]): Step {
  return { kind: 'if', test: null, then, otherwise: [] };
}

/**
 * Turns a template into steps. Each call that is not pure becomes a step of its own, in the order of
 * evaluation, and a temporary stands in for it in the expression around it.
 */
export class Planner {
  readonly bodies: Step[][] = [];
  readonly sites = new Map<Step, Site>();
  result: Code | null = null;
  private readonly writer: ComputationWriter;
  private readonly temporaries = new Set<string>();

  constructor(private readonly module: Module) {
    this.writer = new ComputationWriter(module);
  }

  /** Adds a template's or a block's body, and gives its index. */
  body({ body }: FunctionBody): number {
    const index = this.bodies.push([]) - 1;
    this.bodies[index] = this.statements(body);
    return index;
  }

  /** Whether a variable exists only in the plan. */
  isTemporary(name: string): boolean {
    return this.temporaries.has(name);
  }

  private statements(nodes: readonly Statement[]): Step[] {
    const steps: Step[] = [];
    for (const node of nodes) this.statement(node, steps);
    return steps;
  }

  private statement(node: Statement, steps: Step[]): void {
    switch (node.kind) {
      case 'print':
        return this.extract(node.value, steps);
      case 'return':
        this.result = this.value(node.value, steps);
        return;
      case 'store': {
        const value = this.blockOperand(node.value) ?? this.value(node.value, steps);
        return void steps.push({ kind: 'set', to: local(node.slot), value });
      }
      case 'substitute':
        return void steps.push(
          this.site(node, { kind: 'run', block: node.slot ? local(node.slot) : 'block' }),
        );
      case 'if': {
        const test = this.value(node.test, steps);
        const [then, otherwise] = [this.statements(node.then), this.statements(node.otherwise)];
        return void steps.push({ kind: 'if', test, then, otherwise });
      }
      case 'range': {
        this.extractAll([node.from, node.to], steps);
        const bounds = { low: this.computation(node.from), high: this.computation(node.to) };
        return void steps.push(...rangeSteps(node, bounds, this.statements(node.body)));
      }
      case 'each': {
        const source = this.value(node.source, steps);
        return void steps.push(...eachSteps(node, source, this.statements(node.body)));
      }
      default:
        steps.push({ kind: node.kind });
    }
  }

  private value(node: Expression, steps: Step[]): Code {
    this.extract(node, steps);
    return this.computation(node);
  }

  private computation(node: Expression, text = markupCode(this.writer, node)): Code {
    return this.writer.computation([node], text);
  }

  /** Adds a step for each part of an expression that is not pure. */
  private extract(node: Expression, steps: Step[]): void {
    if (!contains(node, isImpure)) return;
    switch (node.kind) {
      case 'let':
        steps.push(set(local(node.slot), this.value(node.value, steps)));
        return this.assign(node, this.value(node.body, steps), steps);
      case 'conditional':
        return this.choice(node, node.test, [node.then, node.otherwise], steps);
      case 'logical':
        return this.choice(
          node,
          node.left,
          node.operator === 'and' ? [node.right, false] : [true, node.right],
          steps,
        );
      case 'mapping': {
        if (!contains(node.each, isImpure)) return this.extract(node.source, steps);
        const [source, body] = [this.value(node.source, steps), [] as Step[]];
        this.extract(node.each, body);
        steps.push(...eachSteps({ slot: node.slot, companion: null, reverse: false }, source, body));
        return void this.standIn(node);
      }
      case 'call':
        return this.call(node, steps);
      default:
        this.extractAll(operandsOf(node), steps);
        if (node.kind === 'invoke') this.invoke(node, steps);
    }
  }

  /** An operand is evaluated at its turn if a later one may change a variable or a format. */
  private extractAll(operands: readonly Expression[], steps: Step[]): void {
    const lastChange = operands.findLastIndex((operand) => contains(operand, mayChangeState));
    operands.forEach((operand, i) => {
      this.extract(operand, steps);
      if (i < lastChange && !isFixed(operand) && !this.writer.standIns.has(operand))
        this.assign(operand, this.computation(operand), steps);
    });
  }

  private choice(
    node: Expression,
    test: Expression,
    arms: readonly (Expression | boolean)[],
    steps: Step[],
  ): void {
    const [condition, to] = [this.value(test, steps), this.temporary()];
    const [then, otherwise] = arms.map((arm) => {
      const branch: Step[] = [];
      branch.push(set(to, typeof arm === 'boolean' ? code(String(arm)) : this.value(arm, branch)));
      return branch;
    });
    steps.push({ kind: 'if', test: condition, then: then!, otherwise: otherwise! });
    this.writer.standIns.set(node, to);
  }

  private call(node: Call, steps: Step[]): void {
    this.extractAll(node.args, steps);
    const args: Operand<Code>[] = node.args.map(
      (arg, i) =>
        this.blockOperand(arg) ??
        this.computation(arg, templateArgumentCode(this.writer, node, i, markupCode)),
    );
    if (node.block) args.push(this.body(node.block));
    // The guardian goes on after a call that failed half way, so neither its result nor what its blocks assign
    // can be relied on.
    const { guardian } = this.module.options;
    const to = this.standIn(node);
    steps.push(this.site(node, { kind: 'call', to: guardian ? null : to, template: node.template, args }));
    if (guardian)
      steps.push(maybe(args.flatMap((block) => (typeof block === 'object' ? [] : [{ kind: 'run', block }]))));
  }

  private invoke(node: Invoke, steps: Step[]): void {
    const effect = effectOf(node.operation);
    if (effect === 'pure') return;
    const { name, provider = null, member, async } = node.operation.declaration;
    const to = this.standIn(node);
    const run: Step | null = node.block && { kind: 'run', block: this.body(node.block) };
    switch (effect) {
      case 'harmless':
        return;
      case 'format':
        return void steps.push({ kind: 'format', changes: FORMAT_CHANGES.get(name)! });
      case 'query': {
        const receiver = node.receiver ? [dataCode(this.writer, node.receiver)] : [];
        const values = [...receiver, ...argumentCodes(this.writer, node, dataCode, markupCode)];
        const args = this.writer.computation(operandsOf(node), `[${values.join(', ')}]`);
        return void steps.push(
          this.site(node, { kind: 'query', to, provider, member, async: !!async, args }),
        );
      }
      case 'catches':
        // The second walk, in doubt, makes what the block assigns unknown, since it may have failed half way.
        return void steps.push(this.site(node, run!), maybe([{ ...run! }]));
      case 'caches':
        return void steps.push(maybe([this.site(node, run!)]));
      default:
        // A look that begins inside the block covers the rest of it, and no more.
        steps.push(STOP, ...(run ? [this.site(node, run), STOP] : []));
    }
  }

  private blockOperand(node: Expression): number | string | undefined {
    if (node.kind === 'block') return this.body(node.body);
    return node.kind === 'read' && isBlockType(node.type) ? local(node.slot) : undefined;
  }

  private site(node: Site, step: Step): Step {
    this.sites.set(step, node);
    return step;
  }

  private assign(node: Expression, value: Code, steps: Step[]): void {
    steps.push(set(this.standIn(node), value));
  }

  /** Gives an expression a temporary, which is unknown until a step assigns it. */
  private standIn(node: Expression): string {
    const name = this.temporary();
    this.writer.standIns.set(node, name);
    return name;
  }

  private temporary(): string {
    const name = `step$$${this.temporaries.size}`;
    this.temporaries.add(name);
    return name;
  }
}

function contains(node: Expression, test: (node: Expression) => boolean): boolean {
  return test(node) || operandsOf(node).some((operand) => contains(operand, test));
}

function isImpure(node: Expression): boolean {
  return node.kind === 'call' || (node.kind === 'invoke' && effectOf(node.operation) !== 'pure');
}

function mayChangeState(node: Expression): boolean {
  return (
    isImpure(node) && !(node.kind === 'invoke' && ['query', 'harmless'].includes(effectOf(node.operation)))
  );
}

/** Whether an expression has the same value whenever it is evaluated. A temporary is assigned only once. */
function isFixed(node: Expression): boolean {
  const isTemporary = node.kind === 'read' && node.slot.name === '';
  return isTemporary || isBlockType(node.type) || ['literal', 'constant', 'omitted'].includes(node.kind);
}
