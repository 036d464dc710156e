import { CATALOGUE, type DiagnosticCode, type Severity } from './catalogue';
import type { Location, SourceText, Span } from './source-text';

export interface Diagnostic extends Location {
  /** Relative to its template root. */
  readonly file: string;
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  readonly message: string;
}

export function diagnostic(file: string, at: Location, code: DiagnosticCode, message: string): Diagnostic {
  return { file, ...at, severity: CATALOGUE[code].severity, code, message };
}

/** Gives a diagnostic the severity that it has under `template.strict`. */
export function underStrict(found: Diagnostic): Diagnostic {
  return CATALOGUE[found.code].isStrict ? { ...found, severity: 'error' } : found;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** The limit on errors, and on warnings, for one file. More would only bury the first. */
const MAX_PER_SEVERITY = 100;

/** Collects the diagnostics of one file. */
export class Reporter {
  private readonly found: Diagnostic[] = [];

  constructor(
    private readonly file: string,
    readonly source: SourceText,
  ) {}

  get count(): number {
    return this.found.length;
  }

  /** Whether more errors would go unreported. */
  get isFull(): boolean {
    return this.isFullOf('error');
  }

  report(code: DiagnosticCode, span: Span, message: string): void {
    if (this.isFullOf(CATALOGUE[code].severity)) return;
    this.found.push(diagnostic(this.file, this.source.locate(span), code, message));
  }

  /** Forgets what was reported after `count` had this value, for code that is about to be checked again. */
  rewind(count: number): void {
    this.found.length = count;
  }

  inSourceOrder(): Diagnostic[] {
    return this.found.toSorted((a, b) => a.line - b.line || a.column - b.column);
  }

  private isFullOf(severity: Severity): boolean {
    return (
      this.count >= MAX_PER_SEVERITY &&
      this.found.filter((each) => each.severity === severity).length >= MAX_PER_SEVERITY
    );
  }
}
