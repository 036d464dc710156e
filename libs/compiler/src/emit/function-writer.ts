import type { Expression, FunctionBody, Slot, Statement } from '../check/typed-tree';
import type { Span } from '../diagnostics/source-text';
import type { Site } from '../look-ahead/planner';
import type { Tracker } from '../look-ahead/query-hooks';
import { type Module, local, quote } from './module';

export interface EmittedFunction {
  readonly code: string;
  readonly isAsync: boolean;
}

/** What the functions of one variant of a template have in common. */
export interface Variant {
  /** Whether any block that the template was given is asynchronous. */
  readonly givenAsyncBlock: boolean;
  /** Whether the site has queries, whose answers any template may make stale. */
  readonly hasQueries: boolean;
  /** Null unless the template may be waiting for a query. */
  readonly tracker: Tracker | null;
}

export const PLAIN_VARIANT: Variant = { givenAsyncBlock: false, hasQueries: false, tracker: null };

type EmitStatements = (writer: FunctionWriter, statements: readonly Statement[]) => string[];

/**
 * Writes one JavaScript function. In it, `r` is the render, `out` its output, `budget` its budget,
 * `block` the caller's block, and `line` the template line, which a failure picks up on its way out.
 */
export class FunctionWriter {
  /** How many `await`s have been written. A function with none is not made asynchronous. */
  awaits = 0;
  /** The blocks written directly in this function that turned out to be asynchronous. */
  readonly asyncBlocks = new Set<FunctionBody>();
  /** Variables that hold the values of expressions, which are then not written. */
  readonly standIns = new Map<Expression, string>();
  private isTracked = false;
  /** What `line` holds at this point of the code; 0 where that depends on the path taken. */
  private line = 0;

  constructor(
    readonly module: Module,
    readonly variant: Variant,
    private readonly emitStatements: EmitStatements,
  ) {}

  await(code: string): string {
    this.awaits++;
    return `(await ${code})`;
  }

  /** Code to run just before waiting at `site`, if the look-ahead must be told. */
  track(site: Site): string | undefined {
    const code = this.variant.tracker?.at(site);
    this.isTracked ||= code !== undefined;
    return code;
  }

  /** An assignment to `line`, unless it holds that line already. */
  moveTo(span: Span): string | undefined {
    const line = this.module.lineOf(span);
    if (line === this.line) return undefined;
    this.line = line;
    return `line = ${line}`;
  }

  /** Writes code that may or may not run, or may run again. */
  branch<T>(write: () => T): T {
    const before = this.line;
    const code = write();
    if (this.line !== before) this.line = 0;
    return code;
  }

  forgetLine(): void {
    this.line = 0;
  }

  template(fn: FunctionBody, parameters: readonly Slot[], takesBlock: boolean): EmittedFunction {
    const { tracker } = this.variant;
    const names = parameters.map(local);
    const locals = new Set([...fn.slots.map(local), ...(tracker?.variables ?? [])]);
    const { declaration, attempt } = this.body(
      fn,
      [...locals].filter((name) => !names.includes(name)),
      'budget.enter();',
    );
    return this.arrow(
      ['r', ...names, ...(takesBlock ? ['block'] : [])],
      [
        'const { out, budget } = r;',
        declaration,
        ...(this.isTracked ? [tracker!.enterTemplate()] : []),
        ...attempt(['budget.leave();']),
      ],
    );
  }

  /** @param afterwards code that runs whenever a run of the block ends */
  block(fn: FunctionBody, afterwards?: string): EmittedFunction {
    const { tracker } = this.variant;
    const writer = new FunctionWriter(this.module, this.variant, this.emitStatements);
    const locals = fn.slots.map(local).filter((name) => !tracker?.variables.has(name));
    const { declaration, attempt } = writer.body(fn, locals, 'budget.tick();');
    const [enter, leave] = writer.isTracked ? [[tracker!.enterBlock()], [tracker!.leaveBlock()]] : [[], []];
    const block = writer.arrow(
      [],
      [declaration, ...enter, ...attempt(afterwards ? [...leave, `${afterwards};`] : leave)],
    );
    if (block.isAsync) this.asyncBlocks.add(fn);
    return block;
  }

  private body(
    fn: FunctionBody,
    locals: readonly string[],
    first: string,
  ): { declaration: string; attempt: (cleanUp: readonly string[]) => string[] } {
    const firstLine = (this.line = this.module.lineOf(fn.span));
    const statements = this.emitStatements(this, fn.body);
    return {
      declaration: `let ${[`line = ${firstLine}`, ...locals].join(', ')};`,
      attempt: (cleanUp) => [
        'try {',
        first,
        ...statements,
        '} catch (thrown) {',
        `throw rt.trace(thrown, ${quote(this.module.options.name)}, line);`,
        ...(cleanUp.length > 0 ? ['} finally {', ...cleanUp] : []),
        '}',
      ],
    };
  }

  private arrow(parameters: readonly string[], lines: readonly string[]): EmittedFunction {
    const isAsync = this.awaits > 0;
    return {
      code: `${isAsync ? 'async ' : ''}(${parameters.join(', ')}) => {\n${lines.join('\n')}\n}`,
      isAsync,
    };
  }
}
