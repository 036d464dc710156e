import { type Analysis, type Printing, type Span, type SyntaxNode, pathAt } from '@samovar/compiler';
import { type Context, isInScriptString, markup } from '@samovar/runtime';
import type { Snapshot } from '../workspace/snapshot';

const SAMPLE = `<a> & "b"`;
const MAX_PLACES_SHOWN = 6;

const LANGUAGES: Readonly<Record<string, string>> = {
  url: 'a URL',
  style: 'CSS',
  refresh: 'a refresh instruction',
  trigger: 'an htmx trigger',
  animation: 'an SVG animation',
  json: 'JSON',
  text: 'plain text',
};

const URL_PARTS: Readonly<Record<string, string>> = {
  start: 'the start',
  hostStart: 'the host',
  host: 'the host',
  openHost: 'the host',
  slash: 'the path',
  segmentStart: 'the path',
  segment: 'the path',
  parameterStart: 'the query',
  query: 'the query',
};

/** How the value at an offset is escaped, in Markdown. Undefined unless it is printed there. */
export function describeEscaping(site: Snapshot, analysis: Analysis, offset: number): string | undefined {
  const { name, syntax } = analysis;
  const printed = printedAt(pathAt(syntax.tree, offset));
  const type = printed && analysis.typeOf(printed.value);
  if (!printed || !type || type.kind === 'void') return undefined;
  if (site.config.settings['template.escape'] === 'none')
    return '**Not escaped**, since `template.escape` is `none`.';

  const { value, statement } = printed;
  const { templates } = site.checked;
  if (!templates.get(name)?.code) return 'How it is escaped shows once the template has no errors.';
  const isResult = statement === syntax.tree.statements.at(-1);
  const end = 'args' in value && value.args ? value.args.end : value.end;
  const isWanted = (place: Span): boolean =>
    (place.start >= value.start && place.start < end) || (isResult && place.start === statement.start);
  const places = new Map<string, string>();
  for (const printing of site.builder.compiler.printingsAt(name, isWanted, templates)) {
    const text = describePrinting(printing, site.config.settings['template.strict']);
    if (!places.has(text))
      places.set(text, printing.page === name ? '' : ` This holds on the page \`${printing.page}\`.`);
  }
  const lines = [...places].slice(0, MAX_PLACES_SHOWN).map(([text, page]) => text + page);
  if (isResult)
    lines.push("It is the template's result, which is escaped for the place where a caller prints it.");
  return (
    lines.join('\n\n') || 'It is escaped for the place where it lands, but no page was found to print it.'
  );
}

/** The value that a statement prints, if `path` ends in that value or in what it is read from. */
function printedAt(path: readonly SyntaxNode[]): { value: SyntaxNode; statement: SyntaxNode } | undefined {
  let value = path.at(-1);
  for (let i = path.length - 2; value && i >= 0; i--) {
    const [parent, child] = [path[i]!, path[i + 1]!];
    if (parent.kind === 'expression') return { value, statement: parent };
    // Each part of a statement such as `a & b` is printed by itself.
    if (parent.kind === 'concat' && path[i - 1]?.kind === 'expression') continue;
    const isTest = parent.kind === 'conditional' && parent.then !== null && parent.test === child;
    const isPassedOn = ['group', 'concat', 'conditional'].includes(parent.kind) && !isTest;
    value = isPassedOn || ('target' in parent && parent.target === child) ? parent : undefined;
  }
  return undefined;
}

function describePrinting({ context, data }: Printing, strict: boolean): string {
  const place = placeOf(context);
  if (data === null) return `**Markup** in ${place}: literals and HTML values are not escaped as data.`;
  const unsafe = context.unsafeRole(data);
  if (unsafe) return `**Unsafe**: data would be ${unsafe.role}, which no escaping can make safe.`;
  if (context.shortcut === 'verbatim' && !context.isIn(markup)) {
    return strict
      ? '**Not escaped as HTML**: JSON, CSV, calendars and event streams are encoded for their format, and other text is left as it is.'
      : `**Not escaped**, since the response is ${place}.`;
  }
  if (data !== 'text') return `**Escaped** for ${place}.`;
  const escape = (text: string): ReturnType<Context['escape']> =>
    context.escape({ text, kind: data, next: '', options: { strict, urlSchemes: [] } });
  const written = escape(SAMPLE);
  const example = written?.blocked ? 'is blocked' : `becomes \`${written?.text}\``;
  const scheme = escape('javascript:x')?.blocked === 'scheme' ? ' A `javascript:` URL is blocked.' : '';
  return `**Escaped** for ${place}: the text \`${SAMPLE}\` ${example}.${scheme}`;
}

/** From the innermost language outwards: "the query of a URL in an attribute value". */
function placeOf(context: Context): string {
  const { inner } = context.state;
  return inner ? `${placeOf(inner)} in ${layerOf(context)}` : layerOf(context);
}

function layerOf(context: Context): string {
  const { language, state } = context;
  if (context.isIn(markup)) {
    const { state: where, element, quote } = context.state;
    if (where === 'rawText') return `a \`<${element}>\` element`;
    if (where === 'value' || where === 'beforeValue')
      return quote ? 'an attribute value' : 'an unquoted attribute value';
    if (where === 'text' || where === 'cdata') return 'the text of an element';
    return where === 'comment' || where === 'bogusComment' ? 'a comment' : 'a tag';
  }
  if (language.name === 'script') return isInScriptString(context) ? 'a JavaScript string' : 'JavaScript';
  const part = language.name === 'url' && 'part' in state ? URL_PARTS[state.part as string] : undefined;
  return `${part ? `${part} of ` : ''}${LANGUAGES[language.name] ?? language.name}`;
}
