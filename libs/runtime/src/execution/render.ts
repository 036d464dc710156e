import type { Html } from '@samovar/sdk';
import { types } from 'node:util';
import { simpleName } from '../declarations/type-refs';
import { Output } from '../output/output';
import { toObject } from '../types/casts';
import { importer } from '../types/marshalling';
import type { TypeRegistry } from '../types/type-registry';
import { Formats } from '../values/formats';
import { ExportedHtml } from '../values/html-values';
import { type Text, join, plain, textOf } from '../values/markup';
import { MessageText } from '../values/message-text';
import { Block, type BlockBody } from './block';
import { Budget } from './budget';
import { Fault, isCatchable, toFault, trace } from './fault';
import type { BoundProvider, LinkedTemplate, Program } from './program';
import { Queries } from './queries/queries';
import { type Sliceable, runSteps } from './steps';

type Callables = Record<string, (...args: unknown[]) => unknown>;

/**
 * The ticks charged for a fault that the guardian skips. Logging one costs far more than a pass of a loop.
 */
const GUARDED_FAULT_TICKS = 64;

/** Everything that belongs to one request while its templates run. Compiled code holds no state. */
export class Render<Host = unknown> {
  readonly budget: Budget;
  readonly formats: Formats;
  readonly out: Output;
  /** Null until a template that has queries runs. */
  queries: Queries | null = null;
  private readonly provided: (object | undefined)[] = [];

  constructor(
    readonly program: Program,
    /** The host's own object for this request. */
    readonly host: Host,
  ) {
    const { limits, dates, strict } = program.options;
    this.budget = new Budget(limits, this);
    this.formats = new Formats(dates, this.budget, strict ? '' : 'null');
    this.out = new Output(this.budget, this.formats, program.escaping);
  }

  get types(): TypeRegistry {
    return this.program.options.types;
  }

  /**
   * Runs a template and prints what it returns. Each argument is held as its parameter's static
   * type is. Gives a promise only if the template is asynchronous or has paused. Throws a `Fault` or an
   * `Abort`.
   */
  run(template: string, args: readonly unknown[] = []): void | Promise<void> {
    this.budget.resume();
    // A page that another inserts looks ahead on its own.
    if (this.queries) this.queries.frame = null;
    const slot = this.program.template(template);
    const linked = this.budget.pacer ? slot.sliced() : slot.load();
    const steps = this.budget.pacer && (linked.call as Sliceable).steps;
    let result: unknown;
    try {
      result = steps ? runSteps(steps(...([this, ...args] as never[]))) : linked.call(this, ...args);
    } catch (thrown) {
      return this.failPage(linked, thrown);
    }
    if (!(steps ? types.isPromise(result) : linked.async)) return this.endPage(template, linked, result);
    return (result as Promise<unknown>).then(
      (value) => this.endPage(template, linked, value),
      (thrown: unknown) => this.failPage(linked, thrown),
    );
  }

  /** Ends the render with an `Abort` or a fault, even if application code swallows the exception. */
  halt(reason: unknown): never {
    return this.budget.halt(reason);
  }

  noteSlow(): void {
    this.program.options.onSlow?.(this);
  }

  /** The ids of the providers whose functions this render has called. */
  usedProviders(): string[] {
    return [...this.program.boundProviders].filter(({ slot }) => this.provided[slot]).map(({ id }) => id);
  }

  /** The text that printing `value` gives, under the formats in force. */
  text(value: unknown): string {
    return this.formats.text(value);
  }

  /** Java's `toString`. */
  plainText(value: unknown): string {
    return this.formats.plainText(value);
  }

  /** This render's object for a provider, made on first use. */
  provider(id: string): object {
    return this.use(this.program.provider(id));
  }

  /** The names that `readProperty` knows for this value. */
  propertyNames(bean: unknown): string[] {
    return [...this.types.properties(this.types.typeOf(bean)).keys()];
  }

  /** Reads a declared property by name, giving it as an `Object`. Nothing undeclared can be reached. */
  readProperty(bean: unknown, name: string): unknown {
    if (bean == null) throw new Fault(`cannot read ${name} of null`);
    const owner = this.types.typeOf(bean);
    const property = this.types.properties(owner).get(name);
    if (!property) throw new Fault(`${simpleName(owner)} has no property ${JSON.stringify(name)}`);
    const { member, provider, native } = property.member;
    const holder = (provider === undefined ? bean : this.provider(provider)) as Callables;
    const value =
      provider !== undefined ? holder[member]!(bean) : property.isGetter ? holder[member]!() : holder[member];
    const convert = native ? null : importer(this.types, property.type);
    this.budget.tick();
    return toObject(plain(convert ? convert(value) : value), property.type);
  }

  /** Converts markup for an application, with its data escaped as for the text of an element. */
  toHtml(text: Text): Html {
    return new ExportedHtml(this.out.toHtml(text), text);
  }

  // The rest is called by compiled code.

  use(provider: BoundProvider): object {
    return (this.provided[provider.slot] ??= provider.create(this as Render as Render<never>));
  }

  useQueries(): Queries {
    return (this.queries ??= new Queries(this));
  }

  /** `a & b`, keeping which parts are markup. */
  join(left: Text, right: Text): Text {
    this.budget.allowJoin(textOf(left).length + textOf(right).length);
    return join(left, right);
  }

  /** Marks a text as a translated message. It is recorded so that `raw` knows it, and leaves its data escaped. */
  asMessage(text: Text): Text {
    return this.out.recording(() => this.out.print(new MessageText(text)));
  }

  /** `a & b`, as data. */
  concat(left: string, right: string): string {
    this.budget.allowJoin(left.length + right.length);
    return left + right;
  }

  /** Calls a function with a synchronous block. */
  callWithBlock(owner: Callables, member: string, args: unknown[], id: string, body: BlockBody): unknown {
    const block = new Block(this, body, id, false);
    try {
      return owner[member]!(...args, block);
    } finally {
      block.close();
      this.budget.throwIfHalted();
    }
  }

  /** Calls a function with a block, where either of the two is asynchronous. */
  async awaitWithBlock(
    owner: Callables,
    member: string,
    args: unknown[],
    id: string,
    body: BlockBody,
  ): Promise<unknown> {
    const block = new Block(this, body, id, types.isAsyncFunction(body));
    try {
      const result = owner[member]!(...args, block);
      const isPending = typeof (result as PromiseLike<unknown> | null)?.then === 'function';
      return isPending ? await this.budget.wait(result, member) : result;
    } finally {
      await block.finish();
      this.budget.resume();
    }
  }

  /** The exception guardian: reports a statement's failure and lets the page go on. */
  guard(thrown: unknown, template: string, line: number): void {
    if (!isCatchable(thrown)) throw thrown;
    this.budget.tick(GUARDED_FAULT_TICKS);
    this.program.options.onGuardedFault?.(trace(thrown, template, line) as Fault, this);
  }

  private endPage(template: string, { returns, lastLine }: LinkedTemplate, value: unknown): void {
    try {
      if (returns.kind !== 'void') this.out.print(toObject(value, returns));
      this.budget.throwIfHalted();
    } catch (thrown) {
      throw trace(thrown, template, lastLine);
    }
  }

  private failPage({ guarded }: LinkedTemplate, thrown: unknown): void {
    if (!guarded || !isCatchable(thrown)) throw thrown;
    this.budget.throwIfHalted();
    this.program.options.onGuardedFault?.(toFault(thrown), this);
  }
}
