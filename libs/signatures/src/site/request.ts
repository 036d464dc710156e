import type { SourceLocation, Warning } from '@samovar/common';
import type { AliasDeclaration, Callable, Forward, TypeDeclaration } from '@samovar/runtime';
import type { Input } from '../program/inputs';
import type { Entry } from '../program/load';

// What passes between a site and the process that reads its types. All of it is JSON.

export interface ContextRequest {
  /** As configured. */
  readonly name: string;
  readonly module: Entry;
  readonly exportName: string;
  /** The export is the context itself, or an application that creates it. */
  readonly exported: 'context' | 'application';
  readonly place: SourceLocation;
}

export interface ImportRequest {
  /** An entry of `template.imports`. */
  readonly name: string;
  /** Absent if no module is found by that name: it may still be the package of one that is reached. */
  readonly module?: Entry;
}

export interface Request {
  readonly root: string;
  readonly contexts: readonly ContextRequest[];
  readonly imports: readonly ImportRequest[];
}

export interface Reading {
  /** Those that could be read. */
  readonly contexts: readonly { name: string; functions: readonly Callable[]; doc?: string }[];
  readonly types: readonly TypeDeclaration[];
  readonly aliases: readonly AliasDeclaration[];
  readonly forwards: readonly Forward[];
  /** The Tea package of each of `Request.imports`. */
  readonly imports: readonly string[];
  readonly warnings: readonly Warning[];
  /** The site's own modules. */
  readonly files: readonly string[];
}

export type Reply =
  | { readonly reading: Reading; readonly inputs: readonly Input[] }
  | { readonly problem: string; readonly place?: SourceLocation };
