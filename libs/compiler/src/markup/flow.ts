import { type Place, refusal } from '@samovar/runtime';
import type { CallStep, Outline, Piece, Step } from './outline';
import { PAGE_START, type Places, afterData, afterLiteral, region, union } from './places';
import { type Outcome, Precedent } from './precedent';
import type { Replay, Site, StringValue, Variables } from './strings';
import { DATA, either, isSimple, joined, mergeVariables, replayed } from './strings';

// Follows the HTML of a page through its calls and blocks, to refuse at compile time what the
// runtime would refuse on a request. It only ever rejects: escaping itself does not rest on it,
// so it may give up on a page that is too intricate.

const MOST_STEPS = 200_000;
const MOST_NESTING = 400;
const MOST_PASSES = 3;

export interface MarkupProblem {
  readonly code: 'unsafe-data' | 'unbalanced-markup';
  /** For `unsafe-data`, what the data would be; else the places that disagree. */
  readonly details: readonly string[];
  /** From the page's own source to the place of the problem. */
  readonly trail: readonly Site[];
}

interface State {
  places: Places;
  variables: Variables;
  /** Another state has the same `variables`. Most branches assign nothing, so they are copied only on a write. */
  isShared: boolean;
}

/** One call of a template. */
interface Activation {
  readonly template: string;
  readonly block: ((places: Places) => Places) | null;
  /** Collects the states in which the innermost loop's passes end early. */
  readonly jumps: State[];
}

/** Thrown when there is no need, or no budget, to follow a page further. */
class Enough {}

function assign(state: State, slot: number, value: StringValue): void {
  if (state.isShared) state.variables = new Map(state.variables);
  state.isShared = false;
  state.variables.set(slot, value);
}

export class MarkupFlow {
  private readonly precedents = new Map<string, Map<Place, Precedent>>();
  private problems: MarkupProblem[] = [];
  private trail: Site[] = [];
  /** Counts those problems too that are not worth reporting again. */
  private sightings = 0;
  private steps = 0;
  private nesting = 0;

  constructor(private readonly outlineOf: (template: string) => Outline | null) {}

  /** Follows a template from the top of a page. `fromVisitor` makes its arguments data. */
  follow(template: string, outline: Outline, fromVisitor: boolean): MarkupProblem[] {
    [this.problems, this.trail, this.steps, this.nesting] = [[], [], 0, 0];
    try {
      const args = outline.parameters.map(({ data }) => (fromVisitor ? { data } : null));
      const { places, result } = this.activate(template, outline, args, null, PAGE_START);
      const site = { template, at: outline.resultAt };
      this.agree(this.print(result, places, site), site);
    } catch (error) {
      if (!(error instanceof Enough)) throw error;
    }
    return this.problems;
  }

  private activate(
    template: string,
    outline: Outline,
    args: readonly StringValue[],
    block: Activation['block'],
    places: Places,
  ): Outcome {
    const state = {
      places,
      variables: new Map(outline.parameters.map(({ slot }, i) => [slot, args[i] ?? null])),
      isShared: false,
    };
    const activation = { template, block, jumps: [] };
    this.run(outline.steps, state, activation);
    return { places: state.places, result: this.evaluate(outline.result, state, activation) };
  }

  private run(steps: readonly Step[], state: State, activation: Activation): void {
    if (++this.nesting > MOST_NESTING) throw new Enough();
    for (const step of steps) {
      if (state.places.length === 0) break;
      this.spend(1);
      if (typeof step === 'string') this.signal(step, state, activation);
      else if ('set' in step) assign(state, step.set, this.evaluate(step.to, state, activation));
      else if ('call' in step) this.call(step, state, activation);
      else {
        const site = { template: activation.template, at: step.at };
        if ('print' in step)
          state.places = this.print(this.evaluate(step.print, state, activation), state.places, site);
        else if ('branches' in step)
          this.join(
            state,
            step.branches.map((each) => this.fork(each, state, activation)),
          );
        else this.repeat(step.repeat, state, activation);
        state.places = this.agree(state.places, site);
      }
    }
    this.nesting--;
  }

  private signal(step: Step & string, state: State, { block, jumps }: Activation): void {
    if (step === 'substitute') {
      state.places = block?.(state.places) ?? state.places;
    } else if (step === 'jump') {
      jumps.push({ ...state });
      state.places = [];
    } else {
      this.problems = [];
      throw new Enough();
    }
  }

  private fork(
    steps: readonly Step[],
    { places, variables }: Omit<State, 'isShared'>,
    activation: Activation,
  ): State {
    this.spend(variables.size >> 3);
    const state = { places, variables, isShared: true };
    this.run(steps, state, activation);
    return state;
  }

  private join(state: State, paths: readonly State[]): void {
    const live = paths.filter(({ places }) => places.length > 0);
    state.places = live.map(({ places }) => places).reduce(union, []);
    if (live.length > 0) state.variables = live.map(({ variables }) => variables).reduce(mergeVariables);
  }

  private repeat(body: readonly Step[], state: State, activation: Activation): void {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = { ...state };
      const jumps: State[] = [];
      this.join(state, [before, this.fork(body, before, { ...activation, jumps }), ...jumps]);
      const grewStrings =
        pass === 0 &&
        before.variables !== state.variables &&
        [...before.variables].some(([slot, value]) => state.variables.get(slot) !== value);
      const disagrees = state.places.length > 1 && new Set(state.places.map(region)).size > 1;
      if (disagrees || (state.places.length === before.places.length && !grewStrings)) return;
    }
  }

  private call(step: CallStep, state: State, caller: Activation): void {
    const outline = this.outlineOf(step.call);
    const args = step.args.map((arg) => this.evaluate(arg, state, caller));
    assign(state, step.into, null);
    // A recursive call is taken to end where it began; its first level has been followed.
    if (
      !outline ||
      step.call === caller.template ||
      this.trail.some(({ template }) => template === step.call)
    )
      return;

    const { trail } = this;
    const { block } = step;
    const inputs = args.map(
      (arg): Replay =>
        (places, site) =>
          this.print(arg, places, site),
    );
    if (block) inputs.push((places) => this.substitute(block, places, state, caller, trail));
    const site = { template: caller.template, at: step.at };
    const outcome =
      this.recall(step.call, inputs, state) ??
      this.enter(step.call, outline, args, inputs, state.places, site);
    state.places = outcome.places;
    assign(state, step.into, outcome.result);
  }

  /** The outcome of an earlier call, if this one would go the same way and meet no problem. */
  private recall(template: string, inputs: readonly Replay[], state: State): Outcome | undefined {
    const { places, variables } = state;
    const precedent = places.length === 1 ? this.precedents.get(template)?.get(places[0]!) : undefined;
    const { sightings } = this;
    const problemCount = this.problems.length;
    if (precedent?.holdsFor(inputs) && sightings === this.sightings) return precedent.outcome;
    // Trying the inputs must leave no trace.
    state.variables = variables;
    this.sightings = sightings;
    this.problems.length = problemCount;
    return undefined;
  }

  /** @param inputs print each of `args`, and then the block if there is one */
  private enter(
    template: string,
    outline: Outline,
    args: readonly StringValue[],
    inputs: readonly Replay[],
    places: Places,
    site: Site,
  ): Outcome {
    const { trail, sightings } = this;
    const precedent = new Precedent();
    const watched = inputs.map((input, i) => precedent.watch(i, input, i === args.length));
    const values = args.map((arg, i) => replayed(watched[i]!, [arg]));
    const block = watched[args.length];
    this.trail = [...trail, site];
    const outcome = this.activate(
      template,
      outline,
      values,
      block ? (from) => block(from, site) : null,
      places,
    );
    this.trail = trail;

    const isReusable = places.length === 1 && isSimple(outcome.result) && !values.includes(null);
    if (isReusable && sightings === this.sightings) {
      precedent.outcome = outcome;
      this.precedents.set(template, (this.precedents.get(template) ?? new Map()).set(places[0]!, precedent));
    }
    return outcome;
  }

  /** Runs a block as its author wrote it: on that template's variables, and with its trail. */
  private substitute(
    steps: readonly Step[],
    places: Places,
    owner: State,
    author: Activation,
    trail: Site[],
  ): Places {
    const inner = this.trail;
    this.trail = trail;
    const after = this.fork(steps, { places, variables: owner.variables }, author);
    this.trail = inner;
    owner.variables = mergeVariables(owner.variables, after.variables);
    return after.places;
  }

  private evaluate(piece: Piece, state: State, activation: Activation): StringValue {
    if (piece === null || typeof piece === 'string' || 'data' in piece) return piece;
    if ('slot' in piece) return state.variables.has(piece.slot) ? state.variables.get(piece.slot)! : DATA;
    if ('joined' in piece) return joined(piece.joined.map((part) => this.evaluate(part, state, activation)));
    if ('either' in piece) return either(piece.either.map((part) => this.evaluate(part, state, activation)));
    const { trail } = this;
    const variables = new Map(state.variables);
    return replayed(
      (places) =>
        this.substitute(piece.captured, places, { places, variables, isShared: true }, activation, trail),
      [],
    );
  }

  private print(value: StringValue, places: Places, site: Site): Places {
    this.spend(typeof value === 'string' ? 1 + (value.length >> 8) : 1);
    if (value === null) return places;
    if (typeof value === 'string') return afterLiteral(places, value);
    if ('replay' in value) return value.replay(places, site);
    if ('joined' in value)
      return value.joined.reduce((at: Places, part) => this.print(part, at, site), places);
    if ('either' in value)
      return value.either.map((choice) => this.print(choice, places, site)).reduce(union);
    const role = places.map((place) => refusal(place, value.data)).find((each) => each !== undefined);
    if (role === undefined) return afterData(places, value.data);
    this.report('unsafe-data', [role], site);
    return afterLiteral(places, 'x');
  }

  /** Goes on from one region only, so that one mistake is reported once. */
  private agree(places: Places, site: Site): Places {
    if (places.length < 2) return places;
    const regions = [...new Set(places.map(region))];
    if (regions.length === 1) return places;
    this.report('unbalanced-markup', regions, site);
    return places.filter((place) => region(place) === regions[0]);
  }

  private report(code: MarkupProblem['code'], details: readonly string[], site: Site): void {
    this.sightings++;
    const trail = [...this.trail, site];
    const isKnown = this.problems.some((known) => known.trail[0]!.at[0] === trail[0]!.at[0]);
    const isEcho = code === 'unbalanced-markup' && this.problems.length > 0;
    if (!isKnown && !isEcho) this.problems.push({ code, details, trail });
  }

  private spend(steps: number): void {
    if ((this.steps += steps) > MOST_STEPS) throw new Enough();
  }
}
