import type { Reporter } from '../diagnostics/diagnostic';
import { AbandonFile } from '../parse/cursor';
import type * as syntax from '../parse/syntax';
import { NEVER, VOID } from '../types/type';
import { checkBlockUses } from './block-parameters';
import { Context, type SiteScope } from './context';
import { checkExpression } from './expressions';
import { UNREACHABLE } from './facts';
import type { Observer } from './observer';
import { checkParameters } from './parameters';
import { checkBlock, checkStatements } from './statements';
import type { CheckedTemplate } from './typed-tree';

/** Types a template, reporting every error in it. Null if it had to give up. */
export function check(
  header: syntax.Header,
  statements: readonly syntax.Statement[],
  site: SiteScope,
  reporter: Reporter,
  observer?: Observer,
): CheckedTemplate | null {
  const checkers = { expression: checkExpression, block: checkBlock };
  const context = new Context(site, header, reporter, checkers, observer);
  observer?.begin(context);
  try {
    return checkTemplate(context, statements);
  } catch (error) {
    if (error instanceof AbandonFile) return null;
    throw error;
  }
}

function isText(node: syntax.Statement): boolean {
  return (
    node.kind === 'expression' && node.expression.kind === 'string' && node.expression.text.trim() !== ''
  );
}

function checkTemplate(context: Context, statements: readonly syntax.Statement[]): CheckedTemplate {
  const { frame, header } = context;
  const { parameters, defaults } = checkParameters(context);
  // A template that writes text of its own is a page or a part of one, so its last value is printed too.
  if (!statements.some(isText)) context.result = statements.at(-1);
  const body = [...defaults, ...checkStatements(context, statements)];
  checkBlockUses(context, parameters, body);

  // A last statement that is an expression is returned, for the caller to print or keep.
  const last = statements.at(-1)?.kind === 'expression' ? body.at(-1) : undefined;
  const result = last?.kind === 'print' && last.value.type.kind !== 'void' ? last : undefined;
  if (result) body[body.length - 1] = { kind: 'return', value: result.value, span: result.span };
  const span = { start: 0, end: statements.at(-1)?.start ?? 0 };
  return {
    parameters,
    takesBlock: header.takesBlock,
    returns: result?.value.type ?? (context.facts === UNREACHABLE ? NEVER : VOID),
    slots: frame.slots,
    body,
    span,
  };
}
