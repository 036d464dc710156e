import { type DataKind, HtmlContext, adjustLiteral, escapeData } from '@samovar/runtime';

/**
 * The HTML contexts that the different paths to one point of a template can end in. Empty if the point is
 * unreachable.
 */
export type HtmlContexts = readonly HtmlContext[];

/**
 * Sample values that together reach every context that data can lead to. At the start of a URL, for
 * example, `x` may begin a scheme and `/x/x` is a path.
 */
const SAMPLE_DATA: Readonly<Record<string, readonly string[]>> = { number: ['1'], text: ['', 'x', '/x/x'] };

const contextsAfterData = new WeakMap<HtmlContext, Partial<Record<DataKind, HtmlContexts>>>();

export function union(a: HtmlContexts, b: HtmlContexts): HtmlContexts {
  if (a === b) return a;
  if (a.length === 0 && b.length === 1) return b;
  const added = b.filter((context) => !a.includes(context));
  return added.length === 0 ? a : [...a, ...new Set(added)];
}

export function areSame(a: HtmlContexts, b: HtmlContexts): boolean {
  return a.length === b.length && a.every((context, i) => context === b[i]);
}

export function afterLiteral(contexts: HtmlContexts, text: string): HtmlContexts {
  const after = contexts.map((context) => context.after(adjustLiteral(context, text)));
  return after.length === 1 ? after : [...new Set(after)];
}

export function afterData(contexts: HtmlContexts, kind: DataKind): HtmlContexts {
  if (contexts.every(({ escaping }) => escaping === 'html')) return contexts;
  return contexts.map((context) => reachedByData(context, kind)).reduce(union);
}

function reachedByData(context: HtmlContext, kind: DataKind): HtmlContexts {
  let byKind = contextsAfterData.get(context);
  if (!byKind) contextsAfterData.set(context, (byKind = {}));
  const samples = SAMPLE_DATA[kind] ?? SAMPLE_DATA.text!;
  return (byKind[kind] ??= [...new Set(samples.map((data) => escapeData(context, data, kind).context))]);
}

/**
 * Describes a context coarsely, for messages. Paths must end in the same region; the runtime handles any
 * finer difference.
 */
export function region({ parser }: HtmlContext): string {
  switch (parser.state) {
    case 'text':
    case 'tagOpen':
    case 'endTagOpen':
      return 'in text';
    case 'declaration':
    case 'comment':
    case 'bogusComment':
      return 'in a comment';
    case 'rawText':
      return `in a <${parser.element}> element`;
    default:
      return parser.quote ? `in an attribute value opened with ${parser.quote}` : 'inside a tag';
  }
}

export const PAGE_START: HtmlContexts = [HtmlContext.TEXT];
