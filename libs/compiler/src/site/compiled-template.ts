import type { TemplateSignature } from '@samovar/runtime';
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { MessageUse } from '../messages/uses';
import type { AssetUse } from './asset-uses';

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
  /** Its uses of messages, if it has any. They are left for a `MessageCatalog` to check. */
  readonly messages?: readonly MessageUse[];
  /** The literal paths that it gives to `asset`, if any. They are left for the builder to check. */
  readonly assets?: readonly AssetUse[];
  readonly diagnostics: readonly Diagnostic[];
  /** For the compiler alone: what it needs to reuse this result. */
  readonly memo: Memo;
}

export interface Memo {
  /** Covers the compiler, its options, the declarations and the source. */
  readonly sourceKey: string;
  /** The names after `call`, as written. */
  readonly written: readonly string[];
  /** A key for the templates that those names resolved to, and their signatures. */
  readonly calleeKey: string;
  /** Which part of the signature an error has left unknown. */
  readonly unknown: 'nothing' | 'result' | 'everything';
  /** Its `Outline`, as JSON. Few are needed again, and text is far cheaper than a tree to keep and to store. */
  readonly outline: string | null;
  /**
   * The result of `MarkupFlow`. It depends on every template that this one reaches, so it has a `key` of
   * its own.
   */
  readonly flow: { readonly key: string; readonly diagnostics: readonly Diagnostic[] } | null;
}
