import { type Context, type DataKind, HTML_RESPONSE, languageOf } from '@samovar/runtime';
import type { CallStep, Outline, Piece, Step } from './outline';
import { type Contexts, afterData, afterLiteral, holdsValue, region, spoils, union } from './contexts';
import { type Outcome, CallSummary } from './call-summary';
import { type State, assign, joinPaths } from './flow-state';
import { type MarkupProblem, MarkupProblems } from './problems';
import type { DataValue, Replay, TemplateSpan, StringValue } from './strings';
import { DATA, either, isSimple, joined, mergeVariables, replayed } from './strings';

// This analysis follows the HTML of a page through its calls and blocks, to report at compile time what the
// runtime would refuse on a request, such as `<div <% name %>>`. Escaping does not depend on it, so it can
// safely give up on a page that is too complex.

const MAX_STEPS = 200_000;
const MAX_NESTING = 400;
const MAX_PASSES = 3;

/** Is told where each value is printed. */
export interface FlowObserver {
  /** A page is followed from its top, which happens again if it turns out not to be HTML. */
  begin(): void;
  /** `data` is null for markup. */
  print(span: TemplateSpan, contexts: Contexts, data: DataKind | null): void;
}

/** One call of a template. */
interface CallFrame {
  readonly template: string;
  readonly block: ((contexts: Contexts) => Contexts) | null;
  /** The slots of the parameters that are left to their defaults. */
  readonly omitted: readonly number[];
  /** Collects the states in which the innermost loop's passes end early. */
  readonly jumps: State[];
}

/** Thrown to stop analysing a page that has used up its steps, or that must be analysed in another language. */
class StopAnalysis {
  constructor(readonly restartIn?: Context) {}
}

/** Calls that leave different parameters to their defaults take different paths through a template. */
function summaryKey({ call, omitted }: CallStep): string {
  return omitted ? `${call} ${omitted.join()}` : call;
}

export class MarkupFlow {
  private readonly summaries = new Map<string, Map<Context, CallSummary>>();
  private problems = new MarkupProblems();
  private callStack: TemplateSpan[] = [];
  private steps = 0;
  private nesting = 0;
  private start = HTML_RESPONSE.start;

  constructor(
    private readonly outlineOf: (template: string) => Outline | null,
    private readonly observer?: FlowObserver,
  ) {}

  /** Analyses a template from the top of a page. With `fromVisitor`, its arguments are treated as data. */
  follow(
    template: string,
    outline: Outline,
    fromVisitor: boolean,
    start: Context = HTML_RESPONSE.start,
  ): MarkupProblem[] {
    [this.problems, this.callStack, this.steps, this.nesting, this.start] = [
      new MarkupProblems(),
      [],
      0,
      0,
      start,
    ];
    this.observer?.begin();
    try {
      const args = outline.parameters.map(({ data }) => (fromVisitor && data ? { data } : null));
      const { contexts, result } = this.runTemplate(template, outline, args, null, [start]);
      const span = { template, at: outline.resultAt };
      this.requireOneRegion(this.print(result, contexts, span), span);
    } catch (error) {
      if (!(error instanceof StopAnalysis)) throw error;
      if (error.restartIn) return this.follow(template, outline, fromVisitor, error.restartIn);
    }
    return this.problems.reported;
  }

  private runTemplate(
    template: string,
    outline: Outline,
    args: readonly StringValue[],
    block: CallFrame['block'],
    contexts: Contexts,
    omitted: readonly number[] = [],
  ): Outcome {
    const state = {
      contexts,
      variables: new Map(outline.parameters.map(({ slot }, i) => [slot, args[i] ?? null])),
      isShared: false,
    };
    const frame = { template, block, omitted: omitted.map((i) => outline.parameters[i]!.slot), jumps: [] };
    this.run(outline.steps, state, frame);
    return { contexts: state.contexts, result: this.evaluate(outline.result, state, frame) };
  }

  private run(steps: readonly Step[], state: State, frame: CallFrame): void {
    if (++this.nesting > MAX_NESTING) throw new StopAnalysis();
    for (const step of steps) {
      if (state.contexts.length === 0) break;
      this.spend(1);
      if (typeof step === 'string') this.signal(step, state, frame);
      else if ('set' in step) assign(state, step.set, this.evaluate(step.to, state, frame));
      else if ('contentType' in step) this.setContentType(step.contentType);
      else if ('call' in step) this.call(step, state, frame);
      else if ('ifOmitted' in step) {
        if (frame.omitted.includes(step.ifOmitted)) this.run(step.steps, state, frame);
      } else {
        const span = { template: frame.template, at: step.at };
        if ('print' in step)
          state.contexts = this.print(this.evaluate(step.print, state, frame), state.contexts, span);
        else if ('branches' in step)
          joinPaths(
            state,
            step.branches.map((each) => this.fork(each, state, frame)),
          );
        else this.repeat(step.repeat, state, frame);
        state.contexts = this.requireOneRegion(state.contexts, span);
      }
    }
    this.nesting--;
  }

  private signal(step: Step & string, state: State, { block, jumps }: CallFrame): void {
    if (step === 'substitute') {
      state.contexts = block?.(state.contexts) ?? state.contexts;
    } else {
      jumps.push({ ...state });
      state.contexts = [];
    }
  }

  /** The type decides the language of the whole page. Of several, the first that is not HTML is taken. */
  private setContentType(type: string): void {
    const { start } = languageOf(type);
    if (this.start === HTML_RESPONSE.start && start !== this.start) throw new StopAnalysis(start);
  }

  private fork(
    steps: readonly Step[],
    { contexts, variables }: Omit<State, 'isShared'>,
    frame: CallFrame,
  ): State {
    this.spend(variables.size >> 3);
    const state = { contexts, variables, isShared: true };
    this.run(steps, state, frame);
    return state;
  }

  private repeat(body: readonly Step[], state: State, frame: CallFrame): void {
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = { ...state };
      const jumps: State[] = [];
      joinPaths(state, [before, this.fork(body, before, { ...frame, jumps }), ...jumps]);
      const grewStrings =
        pass === 0 &&
        before.variables !== state.variables &&
        [...before.variables].some(([slot, value]) => state.variables.get(slot) !== value);
      const disagrees = state.contexts.length > 1 && new Set(state.contexts.map(region)).size > 1;
      if (disagrees || (state.contexts.length === before.contexts.length && !grewStrings)) return;
    }
  }

  private call(step: CallStep, state: State, caller: CallFrame): void {
    const outline = this.outlineOf(step.call);
    const args = step.args.map((arg) => this.evaluate(arg, state, caller));
    assign(state, step.into, null);
    // A recursive call is assumed to end in the context where it began. Its first level has been analysed
    // already.
    if (
      !outline ||
      step.call === caller.template ||
      this.callStack.some(({ template }) => template === step.call)
    )
      return;

    const { callStack } = this;
    const { block } = step;
    const inputs = args.map(
      (arg): Replay =>
        (contexts, span) =>
          this.print(arg, contexts, span),
    );
    if (block) inputs.push((contexts) => this.substitute(block, contexts, state, caller, callStack));
    const span = { template: caller.template, at: step.at };
    const outcome =
      this.cachedOutcome(step, inputs, state) ??
      this.enter(step, outline, args, inputs, state.contexts, span);
    state.contexts = outcome.contexts;
    assign(state, step.into, outcome.result);
  }

  /** The outcome of an earlier call, if this one would go the same way and meet no problem. */
  private cachedOutcome(step: CallStep, inputs: readonly Replay[], state: State): Outcome | undefined {
    const { contexts, variables } = state;
    const summary =
      contexts.length === 1 ? this.summaries.get(summaryKey(step))?.get(contexts[0]!) : undefined;
    const mark = this.problems.mark();
    if (summary?.holdsFor(inputs) && !this.problems.anySince(mark)) return summary.outcome;
    // The summary does not apply, so undo whatever printing the inputs has changed.
    state.variables = variables;
    this.problems.rewind(mark);
    return undefined;
  }

  /** @param inputs print each of `args`, and then the block if there is one */
  private enter(
    step: CallStep,
    outline: Outline,
    args: readonly StringValue[],
    inputs: readonly Replay[],
    contexts: Contexts,
    span: TemplateSpan,
  ): Outcome {
    const { callStack } = this;
    const mark = this.problems.mark();
    const summary = new CallSummary();
    const watched = inputs.map((input, i) => summary.watch(i, input, i === args.length));
    const values = args.map((arg, i) => replayed(watched[i]!, [arg]));
    const block = watched[args.length];
    this.callStack = [...callStack, span];
    const outcome = this.runTemplate(
      step.call,
      outline,
      values,
      block ? (from) => block(from, span) : null,
      contexts,
      step.omitted,
    );
    this.callStack = callStack;

    const isReusable = contexts.length === 1 && isSimple(outcome.result) && !values.includes(null);
    if (isReusable && !this.problems.anySince(mark)) {
      summary.outcome = outcome;
      const key = summaryKey(step);
      this.summaries.set(key, (this.summaries.get(key) ?? new Map()).set(contexts[0]!, summary));
    }
    return outcome;
  }

  /**
   * Analyses a block with the variables and call stack of the template that wrote it, not of the one that
   * substitutes it.
   */
  private substitute(
    steps: readonly Step[],
    contexts: Contexts,
    owner: State,
    author: CallFrame,
    callStack: TemplateSpan[],
  ): Contexts {
    const inner = this.callStack;
    this.callStack = callStack;
    const after = this.fork(steps, { contexts, variables: owner.variables }, author);
    this.callStack = inner;
    owner.variables = mergeVariables(owner.variables, after.variables);
    return after.contexts;
  }

  private evaluate(piece: Piece, state: State, frame: CallFrame): StringValue {
    if (piece === null || typeof piece === 'string' || 'data' in piece) return piece;
    if ('slot' in piece) return state.variables.has(piece.slot) ? state.variables.get(piece.slot)! : DATA;
    if ('joined' in piece) return joined(piece.joined.map((part) => this.evaluate(part, state, frame)));
    if ('either' in piece) return either(piece.either.map((part) => this.evaluate(part, state, frame)));
    const { callStack } = this;
    const variables = new Map(state.variables);
    return replayed(
      (contexts) =>
        piece.isFragment && contexts.every(holdsValue)
          ? afterLiteral(contexts, 'x')
          : this.substitute(
              piece.captured,
              contexts,
              { contexts, variables, isShared: true },
              frame,
              callStack,
            ),
      [],
    );
  }

  private print(value: StringValue, contexts: Contexts, span: TemplateSpan): Contexts {
    this.spend(typeof value === 'string' ? 1 + (value.length >> 8) : 1);
    if (value === null || typeof value === 'string') this.observer?.print(span, contexts, null);
    if (value === null) return contexts;
    if (typeof value === 'string') return afterLiteral(contexts, value);
    if ('replay' in value) return value.replay(contexts, span);
    if ('joined' in value)
      return value.joined.reduce((at: Contexts, part) => this.print(part, at, span), contexts);
    if ('either' in value)
      return value.either.map((choice) => this.print(choice, contexts, span)).reduce(union);
    return this.printData(value, contexts, span);
  }

  private printData({ data, literals }: DataValue, contexts: Contexts, span: TemplateSpan): Contexts {
    this.observer?.print(span, contexts, data);
    const roles = contexts.flatMap((context) => context.unsafeRole(data) ?? []);
    const unsafe = roles.find(({ onlyStrict }) => !onlyStrict) ?? roles[0];
    if (unsafe) {
      this.report(unsafe.onlyStrict ? 'unsafe-place' : 'unsafe-data', [unsafe.role], span);
      return afterLiteral(contexts, 'x');
    }
    const spoilt = literals?.find((literal) => contexts.some((context) => spoils(context, literal)));
    if (spoilt !== undefined) this.report('escaped-markup', [spoilt], span);
    return afterData(contexts, data);
  }

  /**
   * Reports paths that end in different regions of the HTML. Only the first region is kept, so that one
   * mistake is reported once.
   */
  private requireOneRegion(contexts: Contexts, span: TemplateSpan): Contexts {
    if (contexts.length < 2) return contexts;
    const regions = [...new Set(contexts.map(region))];
    if (regions.length === 1) return contexts;
    this.report('unbalanced-markup', regions, span);
    return contexts.filter((context) => region(context) === regions[0]);
  }

  private report(code: MarkupProblem['code'], details: readonly string[], span: TemplateSpan): void {
    this.problems.add({ code, details, callStack: [...this.callStack, span] });
  }

  private spend(steps: number): void {
    if ((this.steps += steps) > MAX_STEPS) throw new StopAnalysis();
  }
}
