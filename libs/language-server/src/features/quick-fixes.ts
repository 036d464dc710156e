import { type Span, type TemplateSyntax, readSyntax } from '@samovar/compiler';
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Diagnostic,
} from 'vscode-languageserver';
import { rangeOf, spanOf } from '../positions';
import type { Template } from '../workspace/snapshot';
import { quoted } from './completion/strings';

interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

/** A diagnostic's place, and the text there. */
interface Place extends Span {
  readonly written: string;
  readonly syntax: TemplateSyntax;
}

/** For each suggestion that the compiler makes, the edit that follows it. `advice` is the pattern's group. */
const FIXES: readonly (readonly [RegExp, (advice: string, at: Place) => Fix | undefined])[] = [
  [/^There is no message .* Did you mean `(.+)`\?/, (key, at) => replace(at, quoted(key))],
  [/(?<!^There is no message .*)Did you mean `(.+?)`\?/, (name, at) => replace(at, name)],
  [/^Tea has no `.+?`\. Write `(and|or|==|!=)`/, (word, at) => replace(at, spaced(word, at))],
  [/^Tea has no `!`\. Write `(not)`/, (word, at) => replace(at, spaced(word, at))],
  [/^Tea has no `(<%)=`/, (tag, at) => replace(at, tag)],
  [/^This template is named .* its file is `(.+)\.tea`/, (name, at) => replace(at, name)],
  [/(?:It is a method: write `\.|To call the function, write `)(.+?\(\))`/, (call, at) => replace(at, call)],
  [/To read it of each element, write `(\*\..+?)`/, (text, at) => replaceAround(at, /\.$/, text, /^/)],
  [
    /(?:It is a property: write|Write) `\.([^`(]+)`/,
    (name, at) => replaceAround(at, /$/, name, /^\s*\(\s*\)/),
  ],
  [/To run the template of that name, write `(call .+?)\(/, (call, at) => replace(at, call)],
  [
    /To use the function of that name, leave out `(call)`/,
    (_, at) => replaceAround(at, /call\s+$/, at.written, /^/),
  ],
  [/read from it with `(\?[.[])`/, (step, at) => insert(`Read with \`${step}\``, at.end, '?')],
  [/ Write `([^`]+)`, or `import /, (name, at) => replace(at, name)],
  [
    /, or `(import .+?)` before `template`/,
    (line, { syntax: { tree } }) =>
      tree.header ? insert(`Add \`${line}\``, tree.header.start, `${line}; `) : undefined,
  ],
];

/**
 * Fixes the diagnostics that are asked about. Their places are taken from `published`, since Neovim 0.7 sends
 * them back with columns counted in bytes.
 */
export function quickFixes(
  { uri, name, source }: Template,
  { range, context }: CodeActionParams,
  published: readonly Diagnostic[],
): CodeAction[] {
  const syntax = readSyntax(name, source.original, { tolerant: true });
  const selection = spanOf(source, range);
  return published.flatMap((diagnostic) => {
    const { message } = diagnostic;
    const span = spanOf(source, diagnostic.range);
    const isListed = context.diagnostics.some(
      (each) => each.message === message && each.range.start.line === diagnostic.range.start.line,
    );
    const isSelected = span.start <= selection.end && selection.start <= span.end;
    if (typeof message !== 'string' || !(isListed || isSelected)) return [];
    const place = { ...span, written: source.text.slice(span.start, span.end), syntax };
    const fixes = FIXES.flatMap(([pattern, fix]) => {
      const advice = pattern.exec(message)?.[1];
      return (advice && fix(advice, place)) || [];
    });
    return fixes.map(({ title, span, text }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred: fixes.length === 1,
      edit: { changes: { [uri]: [{ range: rangeOf(source, span), newText: text }] } },
    }));
  });
}

function replace(span: Span, text: string): Fix {
  return { title: `Change to \`${text.trim()}\``, span, text };
}

function insert(title: string, at: number, text: string): Fix {
  return { title, span: { start: at, end: at }, text };
}

/** Replaces a place with what stands just before and after it, if that is as expected. */
function replaceAround(
  { start, end, syntax }: Place,
  before: RegExp,
  text: string,
  after: RegExp,
): Fix | undefined {
  const { text: all } = syntax.source;
  const [lead, rest] = [before.exec(all.slice(0, start)), after.exec(all.slice(end))];
  return lead && rest ? replace({ start: lead.index, end: end + rest[0].length }, text) : undefined;
}

/** A word needs the spaces that a symbol can do without: `a&&b` becomes `a and b`. */
function spaced(word: string, { start, end, syntax: { source } }: Place): string {
  const gap = (neighbour = ' '): string => (/[\s(]/.test(neighbour) ? '' : ' ');
  return gap(source.text[start - 1]) + word + (source.text[end] === '(' ? ' ' : gap(source.text[end]));
}
