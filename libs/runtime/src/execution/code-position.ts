import { GENERATED_FILE_PREFIX } from './fault';

// Compiled code keeps its template's line in a local variable, so that printing costs nothing for it. The rare
// event that needs the line and is not a fault finds it through the JavaScript stack.

/** A place in the JavaScript that was generated for a template. */
export interface CodePosition {
  readonly template: string;
  readonly codeLine: number;
}

/** Enough to get past the runtime's own frames, which do not recur. */
const STACK_FRAMES = 24;
const FRAME = new RegExp(`${GENERATED_FILE_PREFIX}(.+?):(\\d+):\\d+`);

/** Where the innermost running template is. Undefined while a page's result is printed, after it has returned. */
export function currentPosition(): CodePosition | undefined {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = STACK_FRAMES;
  const found = FRAME.exec(new Error().stack ?? '');
  Error.stackTraceLimit = stackTraceLimit;
  return found ? { template: found[1]!, codeLine: Number(found[2]) } : undefined;
}

/** The template's line for a line of its code, which is the last that the code has assigned by then. */
export function templateLineAt(code: string, codeLine: number): number | undefined {
  const before = code.split('\n', codeLine).join('\n');
  const lines = [...before.matchAll(/"(?:[^"\\]|\\.)*"|\bline = (\d+)/g)].map(([, line]) => line);
  const last = lines.findLast((line) => line !== undefined);
  return last === undefined ? undefined : Number(last);
}
