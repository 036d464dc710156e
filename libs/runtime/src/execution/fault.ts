import { types } from 'node:util';

export interface TeaFrame {
  readonly template: string;
  readonly line: number;
}

export type LimitName = 'cpu' | 'time' | 'output' | 'size' | 'depth';

/** What went wrong, where Java has an exception class for it. A template can test for it with `isa`. */
export type FaultKind =
  | 'argument'
  | 'arithmetic'
  | 'cast'
  | 'concurrent-change'
  | 'index'
  | 'no-element'
  | 'null'
  | 'number-format'
  | 'parse'
  | 'state'
  | 'unsupported';

export interface FaultOptions extends ErrorOptions {
  readonly kind?: FaultKind;
}

const MAX_FRAMES = 40;

/** A message can quote a template's data, which must not flood the log. */
const MAX_MESSAGE_LENGTH = 2_000;

/** A run-time failure of a template. Its `stack` names templates and lines, never generated code. */
export class Fault extends Error {
  /**
   * The template calls, innermost first. If there are too many, the innermost ones and the page's own are
   * kept.
   */
  readonly frames: TeaFrame[] = [];
  readonly kind: FaultKind | undefined;
  private omittedFrames = 0;

  constructor(message: string, options?: FaultOptions) {
    super(
      message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message,
      options,
    );
    this.name = 'Fault';
    this.kind = options?.kind;
    Object.defineProperty(this, 'stack', { configurable: true, get: () => this.describe() });
  }

  addFrame(frame: TeaFrame): void {
    if (this.frames.length === MAX_FRAMES) {
      this.frames.pop();
      this.omittedFrames++;
    }
    this.frames.push(frame);
  }

  private describe(): string {
    const lines = this.frames.map(
      ({ template, line }) => `    at ${template} (${templateFile(template)}:${line})`,
    );
    if (this.omittedFrames > 0) lines.splice(-1, 0, `    ... ${this.omittedFrames} more`);
    return [`${this.name}: ${this.message}`, ...applicationFrames(this.cause), ...lines].join('\n');
  }
}

/** A fault that nothing in a template may catch. */
export class LimitBreach extends Fault {
  constructor(
    readonly limit: LimitName,
    message: string,
  ) {
    super(message);
    this.name = 'LimitBreach';
  }
}

/** Ends a request on purpose, as a redirect does. Raise it with `render.halt`. */
export class Abort {}

/** Whether `capture`, `catchThrowables` and the exception guardian may swallow this. */
export function isCatchable(thrown: unknown): boolean {
  return !(thrown instanceof Abort || thrown instanceof LimitBreach || isStackOverflow(thrown));
}

function isStackOverflow(thrown: unknown): boolean {
  return (
    types.isNativeError(thrown) && thrown.name === 'RangeError' && thrown.message.includes('call stack size')
  );
}

/** Whatever was thrown, as a fault. An application's own error becomes its `cause`. */
export function toFault(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  if (!types.isNativeError(thrown)) return new Fault(String(thrown));
  if (isStackOverflow(thrown)) {
    return new LimitBreach('depth', 'calls or values are nested too deeply for the stack');
  }
  return new Fault(String(thrown.message), { cause: thrown });
}

/** Adds a template and line to a failure's stack as the failure leaves that template. */
export function trace(thrown: unknown, template: string, line: number): unknown {
  if (thrown instanceof Abort) return thrown;
  const fault = toFault(thrown);
  fault.addFrame({ template, line });
  return fault;
}

/** The file of a template, relative to its root: `a.b` is `a/b.tea`. */
export function templateFile(name: string): string {
  return `${name.replaceAll('.', '/')}.tea`;
}

export const GENERATED_FILE_PREFIX = 'samovar-template:';

/** The JavaScript frames between a template and the place where an application threw. */
function applicationFrames(cause: unknown): string[] {
  if (!types.isNativeError(cause) || typeof cause.stack !== 'string') return [];
  const frames = cause.stack.split('\n').filter((line) => line.startsWith('    at '));
  const ours = frames.findIndex((line) => line.includes(GENERATED_FILE_PREFIX) || line.includes(__dirname));
  return ours < 0 ? frames : frames.slice(0, ours);
}
