/** A run of text in one style. */
export interface Piece {
  readonly text: string;
  /** Its CSS classes; empty for plain text. */
  readonly style: string;
  readonly link?: string;
}

export interface Line {
  /** The first is number 1. */
  readonly number: number;
  readonly pieces: readonly Piece[];
}

export interface DiagnosticSummary {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly severity: string;
  readonly code: string;
}

/** A diagnostic in its source. */
export interface ShownFinding {
  readonly finding: DiagnosticSummary;
  readonly message: readonly Piece[];
  /** The source lines up to and including the diagnostic's. */
  readonly above: readonly Line[];
  readonly below: readonly Line[];
}

export interface Findings {
  readonly errors: number;
  readonly warnings: number;
  /** The first few diagnostics, with errors before warnings. */
  readonly shown: readonly ShownFinding[];
}

export interface DiffLine {
  readonly kind: 'same' | 'added' | 'removed' | 'gap';
  readonly before: number | null;
  readonly after: number | null;
  readonly pieces: readonly Piece[];
}

export interface Diff {
  readonly lines: readonly DiffLine[];
  /** Explains why there are no lines, as for a binary file. */
  readonly note: string | null;
}

export interface ParameterNote {
  readonly name: string;
  readonly doc: readonly Piece[];
}

/** A property, or the overloads of a function or method that have the same documentation. */
export interface ShownMember {
  readonly signatures: readonly (readonly Piece[])[];
  readonly doc: readonly Piece[];
  readonly parameters: readonly ParameterNote[];
  readonly deprecated: string | null;
}
