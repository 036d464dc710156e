import { type Context, type DataKind, needsBlock } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import { MarkupFlow } from '../markup/flow';
import type { Outline } from '../markup/outline';
import type { CompiledTemplate } from '../site/compiled-template';
import { withCallers } from '../site/stale';

/** A part that a whole site uses is followed from this many pages at most. */
const MAX_PAGES = 200;

/** One way in which a value reaches a page. */
export interface Printing {
  readonly context: Context;
  /** Null if the value is markup. */
  readonly data: DataKind | null;
  /** The first page that was found to print it so. */
  readonly page: string;
}

/** Follows the pages that reach a template, and lists the contexts in which they print at the wanted places. */
export function printingsAt(
  name: string,
  isWanted: (place: Span) => boolean,
  templates: ReadonlyMap<string, CompiledTemplate>,
  isPage: (name: string) => boolean,
): Printing[] {
  const outlines = new Map<string, Outline | null>();
  const outlineOf = (each: string): Outline | null => {
    if (!outlines.has(each))
      outlines.set(each, JSON.parse(templates.get(each)?.memo.outline ?? 'null') as Outline | null);
    return outlines.get(each)!;
  };

  const found: Printing[] = [];
  const pages = [...withCallers(new Set([name]), templates)].filter(isPage);
  for (const page of pages.slice(0, MAX_PAGES)) {
    const outline = outlineOf(page);
    if (!outline) continue;
    const known = found.length;
    const flow = new MarkupFlow(outlineOf, {
      begin: () => (found.length = known),
      print: ({ template, at: [start, end] }, contexts, data) => {
        if (template !== name || !isWanted({ start, end })) return;
        for (const context of contexts)
          if (!found.some((each) => each.context === context && each.data === data))
            found.push({ context, data, page });
      },
    });
    flow.follow(page, outline, !needsBlock(templates.get(page)!.signature));
  }
  return found;
}
