import type { int } from '@samovar/sdk';
import type { Line, Piece } from './code';
import type { Listing } from './lists';

/** A folder of templates, or a template. */
export interface TreeNode {
  readonly label: string;
  /** The full dotted name, such as `shop.cart`. */
  readonly name: string;
  /** How many templates a folder holds, at any depth; 0 for a template. */
  readonly count: number;
  /** Empty for a closed folder: a large site's whole tree would be slow to send and to show. */
  readonly children: readonly TreeNode[];
}

export interface TemplateRow {
  readonly name: string;
  readonly lines: number;
  readonly signature: readonly Piece[];
  readonly callers: readonly string[];
  /** Where a search was found in its source, if it was not in its name. */
  readonly match: Match | null;
}

export interface Match {
  readonly line: number;
  readonly pieces: readonly Piece[];
}

export interface TemplateView {
  readonly row: TemplateRow;
  readonly file: string;
  readonly origin: string;
  readonly isAsync: boolean;
  readonly calls: readonly string[];
  readonly lines: readonly Line[];
  readonly functions: readonly string[];
}

/** The templates of the live release. */
export declare class TemplateFunctions {
  /** @param open a template's name, or a folder's with a final dot */
  getTree(open: string): Promise<TreeNode[]>;
  /**
   * Lists the templates whose names match, and then those whose sources do.
   * @param uses if given, only templates that use this `App.function` are listed
   */
  findTemplates(
    query: string | null,
    folder: string | null,
    uses: string | null,
    part: int | null,
  ): Promise<Listing<TemplateRow>>;
  /** Lists the templates that nothing calls, and that no request has run since this server started. */
  findUnusedTemplates(query: string | null, part: int | null): Promise<Listing<TemplateRow>>;
  getTemplate(name: string): Promise<TemplateView>;
}
