import { templateFile } from '@samovar/runtime';
import { type Diagnostic, diagnostic } from '../diagnostics/diagnostic';
import type { Location, SourceText } from '../diagnostics/source-text';
import type { MarkupProblem } from './problems';
import type { TemplateSpan } from './strings';

const FIXES: Readonly<Record<string, string>> = {
  'a tag name':
    "Choose between literals, as in `<<% big ? 'h1' : 'h2' %>>`, or write `&lt;` if the `<` is meant as text.",
  'an attribute name':
    "Choose between literals, as in `<% on ? 'checked' : '' %>`, and put data in a value: `name=\"<% x %>\"`.",
  'the HTML of a srcdoc attribute': 'Write the document in a `capture() { ... }` block, and print that here.',
};
const OTHER_FIX = 'Serve that document from a template of its own, and point `src` at it.';
const LONGEST_QUOTE = 60;
const WAYS_OUT =
  'If only other templates pass this value, list this one in `template.private`; if you trust it as HTML, wrap it in `raw()`.';

/**
 * Turns a problem into a diagnostic in the page's own source. If the problem lies in a callee, the message
 * names that file and line.
 */
export function explain(
  { code, details, callStack }: MarkupProblem,
  sourceOf: (template: string) => SourceText,
): Diagnostic {
  const locate = ({ template, at: [start, end] }: TemplateSpan): Location =>
    sourceOf(template).locate({ start, end });
  const [first, last] = [callStack[0]!, callStack.at(-1)!];
  const where =
    first === last ? '' : ` (through this call, at ${templateFile(last.template)}:${locate(last).line})`;
  return diagnostic(templateFile(first.template), locate(first), code, messageFor(code, details, where));
}

function messageFor(code: MarkupProblem['code'], details: readonly string[], where: string): string {
  const detail = details[0]!;
  switch (code) {
    case 'unsafe-data':
    case 'unsafe-place':
      return `Data would be printed as ${detail}${where}, which no escaping can make safe. ${FIXES[detail] ?? OTHER_FIX} ${WAYS_OUT}`;
    case 'escaped-markup':
      return `The literal ${JSON.stringify(detail.slice(0, LONGEST_QUOTE))} gets here${where} through a function or a collection, so it is data, and escaping will change what it means. Print it directly or join it with \`&\`. Data needs no escaping by hand, and \`json()\` gives a script a whole value. Use \`raw()\` only on a result that holds no visitor's data.`;
    case 'unbalanced-markup':
      return `One way through this ends ${details.join(' and another ')}${where}. Close what a branch or a pass of a loop opens within it, or move the opening part out in front.`;
  }
}
