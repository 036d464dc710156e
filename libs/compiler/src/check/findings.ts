import { CORE_TYPES, type TypeRef, casesOf } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import { isDeclarable, refinementOf, show } from '../types/type';
import type { Context } from './context';
import type { Expression } from './typed-tree';

const LONGEST_QUOTED = 60;
const PLACEHOLDER = /\$\{((\w{1,60})[\w.]{0,100})\}/g;

/** Reports a read through `.` or `[]` from a value that is declared to allow null. */
export function checkPresent(context: Context, { type }: Expression, span: Span, safely: '?.' | '?['): void {
  if (!refinementOf(type).nullable) return;
  const text = context.reporter.source.text.slice(span.start, span.end);
  const subject = text.length > LONGEST_QUOTED || text.includes('\n') ? 'This value' : `\`${text}\``;
  const message = `${subject} may be null here. Test it with \`if\` first, or read from it with \`${safely}\`.`;
  context.reporter.report('may-be-null', span, message);
}

/** Reports a value whose text is about to be taken, if that would be `[object Object]`. */
export function checkHasText(context: Context, { type, span }: Expression): void {
  if (!isDeclarable(type) || !lacksText(context, type)) return;
  const { types, environment } = context;
  const [example] = environment.members(casesOf(type)[0]!).properties.keys();
  const advice = types.isBean(casesOf(type)[0]!)
    ? `Use one of its properties${example ? `, such as \`.${example}\`` : ''}, or \`json()\`.`
    : 'Visit its elements with `foreach`, or use `json()`.';
  context.reporter.report(
    'object-as-text',
    span,
    `The text of ${show(type)} is \`[object Object]\`. ${advice}`,
  );
}

function lacksText(context: Context, type: TypeRef): boolean {
  const { types } = context;
  if (type.kind === 'array') return lacksText(context, type.element);
  if (type.kind !== 'class') return false;
  if (type.refinement?.cases) return type.refinement.cases.every((each) => lacksText(context, each));
  if (!type.args || types.isBean(type)) return types.lacksText(type.name);
  return lacksText(context, types.elementType(type) ?? types.argument(type, CORE_TYPES.map, 1));
}

/** Warns of `${name}` for a variable of the template. A file with a backtick may mean it for a script. */
export function checkPlaceholders(context: Context, text: string, span: Span): void {
  if (!text.includes('${') || context.reporter.source.text.includes('`')) return;
  const found = [...text.matchAll(PLACEHOLDER)].find(([, , variable]) => context.scope.has(variable!));
  if (!found) return;
  const [whole, value] = found;
  const message = `Tea prints \`${whole}\` as it stands. In text write \`<% ${value} %>\`, and in code join with \`&\`: \`'text ' & ${value}\`.`;
  context.reporter.report('foreign-placeholder', span, message);
}
