import type { Reporter } from '../diagnostics/diagnostic';
import { AbandonFile } from '../parse/cursor';
import type * as syntax from '../parse/syntax';
import { VOID } from '../types/type';
import { Context, type SiteScope } from './context';
import { checkExpression } from './expressions';
import { slotOf } from './scope';
import { checkBlock, checkStatements } from './statements';
import { resolveType } from './type-names';
import type { CheckedTemplate } from './typed-tree';

/** Types a template, reporting every error in it. Null if it had to give up. */
export function check(
  header: syntax.Header,
  statements: readonly syntax.Statement[],
  site: SiteScope,
  reporter: Reporter,
): CheckedTemplate | null {
  const context = new Context(site, header, reporter, { expression: checkExpression, block: checkBlock });
  try {
    return checkTemplate(context, statements);
  } catch (error) {
    if (error instanceof AbandonFile) return null;
    throw error;
  }
}

function checkTemplate(context: Context, statements: readonly syntax.Statement[]): CheckedTemplate {
  const { frame, header } = context;
  const parameters = header.parameters.map(({ name: { text: name }, type: written }) => {
    const type = resolveType(context, written);
    const binding = { name, type, frame, declared: null, isLoopVariable: false };
    context.scope.set(name, binding);
    return { name, type, slot: slotOf(binding) };
  });

  const body = checkStatements(context, statements);

  // A last statement that is an expression is returned, for the caller to print or keep.
  const last = statements.at(-1)?.kind === 'expression' ? body.at(-1) : undefined;
  const result = last?.kind === 'print' && last.value.type.kind !== 'void' ? last : undefined;
  if (result) body[body.length - 1] = { kind: 'return', value: result.value, span: result.span };
  const span = { start: 0, end: statements.at(-1)?.start ?? 0 };
  return {
    parameters,
    takesBlock: header.takesBlock,
    returns: result?.value.type ?? VOID,
    slots: frame.slots,
    body,
    span,
  };
}
