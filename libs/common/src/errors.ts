import path from 'node:path';

/** Where something was written: a file or URL with an optional position, or a flag such as `--set`. */
export interface SourceLocation {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** Something suspicious that does not stop the work. */
export interface Warning {
  readonly message: string;
  readonly place?: SourceLocation;
}

export interface SamovarErrorOptions {
  readonly place?: SourceLocation;
  /** What to do about it, as a sentence. */
  readonly remedy?: string;
  readonly cause?: unknown;
}

/**
 * An expected failure, which the user can mend. Its `message` is the whole report on one line
 * (`place: problem. Remedy.`), and the command line prints it with no stack.
 */
export class SamovarError extends Error {
  override readonly name: string = 'SamovarError';
  readonly place?: SourceLocation;
  readonly remedy?: string;

  constructor(
    readonly problem: string,
    { place, remedy, cause }: SamovarErrorOptions = {},
  ) {
    const report = remedy ? `${problem.replace(/(?<![.?])$/, '.')} ${remedy}` : problem;
    super(formatWarning({ message: report, place }), cause === undefined ? undefined : { cause });
    this.place = place;
    this.remedy = remedy;
  }
}

/** `file:line:column`, with the file relative to the working folder if it is inside it. */
export function formatLocation({ file, line, column }: SourceLocation): string {
  const here = process.cwd() + path.sep;
  return [file.startsWith(here) ? file.slice(here.length) : file, line, column]
    .filter((part) => part !== undefined)
    .join(':');
}

export function formatWarning({ message, place }: Warning): string {
  return place ? `${formatLocation(place)}: ${message}` : message;
}

/** The message of anything thrown, from whichever realm. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : String(thrown);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  const code = (thrown as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}
