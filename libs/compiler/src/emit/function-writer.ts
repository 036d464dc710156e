import type { FunctionBody, Slot, Statement } from '../check/typed-tree';
import type { Span } from '../diagnostics/source-text';
import { type Module, local, quote } from './module';

export interface EmittedFunction {
  readonly code: string;
  readonly isAsync: boolean;
}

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
  /** What `line` holds at this point of the code; 0 where that depends on the path taken. */
  private line = 0;

  constructor(
    readonly module: Module,
    /** Whether any block that the template was given is asynchronous, in the variant being written. */
    readonly givenAsyncBlock: boolean,
    private readonly emitStatements: EmitStatements,
  ) {}

  await(code: string): string {
    this.awaits++;
    return `(await ${code})`;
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
    const body = this.body(fn, parameters, 'budget.enter();', ['} finally {', 'budget.leave();']);
    const names = ['r', ...parameters.map(local), ...(takesBlock ? ['block'] : [])];
    return this.arrow(names, ['const { out, budget } = r;', ...body]);
  }

  block(fn: FunctionBody): EmittedFunction {
    const writer = new FunctionWriter(this.module, this.givenAsyncBlock, this.emitStatements);
    const block = writer.arrow([], writer.body(fn, [], 'budget.tick();', []));
    if (block.isAsync) this.asyncBlocks.add(fn);
    return block;
  }

  private body(fn: FunctionBody, parameters: readonly Slot[], first: string, cleanUp: string[]): string[] {
    const locals = fn.slots.filter((slot) => !parameters.includes(slot)).map(local);
    const firstLine = (this.line = this.module.lineOf(fn.span));
    const statements = this.emitStatements(this, fn.body);
    return [
      `let ${[`line = ${firstLine}`, ...locals].join(', ')};`,
      'try {',
      first,
      ...statements,
      '} catch (thrown) {',
      `throw rt.trace(thrown, ${quote(this.module.options.name)}, line);`,
      ...cleanUp,
      '}',
    ];
  }

  private arrow(parameters: readonly string[], lines: readonly string[]): EmittedFunction {
    const isAsync = this.awaits > 0;
    return {
      code: `${isAsync ? 'async ' : ''}(${parameters.join(', ')}) => {\n${lines.join('\n')}\n}`,
      isAsync,
    };
  }
}
