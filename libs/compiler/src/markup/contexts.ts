import {
  type Context,
  type Data,
  type DataKind,
  MORE_DATA,
  isInScriptString,
  markup,
  unescapeHtml,
} from '@samovar/runtime';

/**
 * The contexts that the different paths to one point of a template can end in. Empty if the point is
 * unreachable.
 */
export type Contexts = readonly Context[];

/**
 * Sample values that together reach every context that data can lead to. At the start of a URL, for
 * example, `x` may begin a scheme and `/x/x` is a path.
 */
const SAMPLE_DATA: Readonly<Record<string, readonly string[]>> = { number: ['1'], text: ['', 'x', '/x/x'] };

/** What shows that an author has escaped a text for a script's string, or means it to end one. */
const SCRIPT_SYNTAX = /\\|['"]\s*[,+:]\s*['"]/;
/** What shows that an author means a text as a part of a URL, and not as one value. */
const QUERY_SYNTAX = /[&?](?:[\w.-]+=|$)|%[\da-f]{2}/i;

const contextsAfterData = new WeakMap<Context, Partial<Record<DataKind, Contexts>>>();

function sample(text: string, kind: DataKind, next: string): Data {
  return { text, kind, next, options: { strict: false, urlSchemes: [] } };
}

export function union(a: Contexts, b: Contexts): Contexts {
  if (a === b) return a;
  if (a.length === 0 && b.length === 1) return b;
  const added = b.filter((context) => !a.includes(context));
  return added.length === 0 ? a : [...a, ...new Set(added)];
}

export function areSame(a: Contexts, b: Contexts): boolean {
  return a.length === b.length && a.every((context, i) => context === b[i]);
}

export function afterLiteral(contexts: Contexts, text: string): Contexts {
  const after = contexts.map((context) => context.after(context.adjustLiteral(text)));
  return after.length === 1 ? after : [...new Set(after)];
}

export function afterData(contexts: Contexts, kind: DataKind): Contexts {
  if (contexts.every(({ shortcut }) => shortcut === 'html')) return contexts;
  return contexts.map((context) => reachedByData(context, kind)).reduce(union);
}

function reachedByData(context: Context, kind: DataKind): Contexts {
  let byKind = contextsAfterData.get(context);
  if (!byKind) contextsAfterData.set(context, (byKind = {}));
  const samples = SAMPLE_DATA[kind] ?? SAMPLE_DATA.text!;
  return (byKind[kind] ??= [
    ...new Set(samples.map((text) => context.escape(sample(text, kind, MORE_DATA))!.context)),
  ]);
}

/** Whether escaping an author's literal as data would change what it means here. */
export function spoils(context: Context, literal: string): boolean {
  if (context.shortcut === 'html') return false;
  const written = context.escape(sample(literal, 'text', ''))!;
  // Any other scheme may be one that the site allows.
  if (written.blocked) return written.blocked !== 'scheme' || /^\s*(?:javascript|data):/i.test(literal);
  if (unescapeHtml(written.text) === literal) return false;
  const inner = innermost(context);
  return isInScriptString(inner)
    ? SCRIPT_SYNTAX.test(literal)
    : inner.language.name === 'url' && QUERY_SYNTAX.test(literal);
}

function innermost(context: Context): Context {
  return context.state.inner ? innermost(context.state.inner) : context;
}

/** Whether a captured block that is printed here is one value, whatever tags and quotes it holds. */
export function holdsValue(context: Context): boolean {
  return context.isIn(markup) && (context.state.state === 'value' || context.state.state === 'beforeValue');
}

/**
 * Describes a context coarsely, for messages. Paths must end in the same region; the runtime handles any
 * finer difference.
 */
export function region(context: Context): string {
  if (!context.isIn(markup)) return 'in text';
  const parser = context.state;
  switch (parser.state) {
    case 'text':
    case 'tagOpen':
    case 'endTagOpen':
    case 'cdata':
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
