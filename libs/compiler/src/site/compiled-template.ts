import type { TemplateSignature } from '@samovar/runtime';
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Outline } from '../markup/outline';

export interface TemplateSource {
  readonly text: string;
  /** Any string that changes whenever the text does. */
  readonly hash: string;
}

/** The result for one template, as plain JSON, so that it can be cached or sent by a worker. */
export interface CompiledTemplate {
  readonly name: string;
  /** Null if it has errors. It is fit to run only if the compile does not list it as `failed`. */
  readonly code: string | null;
  readonly signature: TemplateSignature;
  /** The templates that it calls. */
  readonly calls: readonly string[];
  /** What it needs of the server that runs it: see `listProvided`. A function's line starts `App.name(`. */
  readonly requires: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  /** For the compiler alone: what it needs to reuse this result. */
  readonly memo: Memo;
}

export interface Memo {
  /** Covers the compiler, its options, the declarations and the source. */
  readonly sourceKey: string;
  /** The names after `call`, as written. */
  readonly written: readonly string[];
  /** Covers what those names meant, and the signatures behind them. */
  readonly calleeKey: string;
  /** What of the signature an error has left unknown. */
  readonly unknown: 'nothing' | 'result' | 'everything';
  readonly outline: Outline | null;
  /** Following the HTML depends on everything that the template reaches; `key` covers that. */
  readonly flow: { readonly key: string; readonly diagnostics: readonly Diagnostic[] } | null;
}
