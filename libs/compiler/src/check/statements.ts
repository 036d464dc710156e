import { AbandonFile } from '../parse/cursor';
import type * as syntax from '../parse/syntax';
import { UNKNOWN, isNever } from '../types/type';
import { blockChoice, blockNamedBy } from './block-parameters';
import { checkIf } from './branches';
import { type Context, invalid } from './context';
import { UNREACHABLE } from './facts';
import { checkHasText } from './findings';
import { checkForeach, checkJump } from './loops';
import { repeating, withPromotion } from './promotion';
import type { FunctionBody, Statement } from './typed-tree';
import { assign, checkAssignment } from './variables';

/**
 * Bounds the checker's work, counted in statements weighted by the variables in scope. Real templates stay
 * far below it.
 */
const MAX_EFFORT = 5_000_000;
const EFFORT_PER_STATEMENT = 10;

export function checkStatements(context: Context, nodes: readonly syntax.Statement[]): Statement[] {
  let jump: syntax.Statement | null = null;
  const statements: Statement[] = [];
  for (const node of nodes) {
    if (node.kind === 'empty') continue;
    if (jump && context.repetition?.isLoop) {
      const isBlank =
        node.kind === 'expression' && node.expression.kind === 'string' && node.expression.text.trim() === '';
      const hint = isBlank ? ' White space outside the tags is text: put the `}` in the same tag.' : '';
      context.error('unreachable-code', node, `Nothing after \`${jump.kind}\` can run.${hint}`);
    }
    jump = node.kind === 'break' || node.kind === 'continue' ? node : null;
    spend(context, node);
    context.observer?.statement(node, context.scope);
    const check = (): Statement[] => checkStatement(context, node);
    for (const checked of onlyPrints(node) ? check() : withPromotion(context, node, check))
      statements.push(checked);
  }
  return statements;
}

/** Most statements are text or a lone variable, which can change no variable's type. */
function onlyPrints(node: syntax.Statement): boolean {
  return node.kind === 'expression' && ['string', 'variable'].includes(node.expression.kind);
}

/** The block of a call. It shares the caller's variables, and has locals of its own. */
export function checkBlock(context: Context, span: syntax.Body): FunctionBody {
  const outer = context.frame;
  const frame = (context.frame = outer.child());
  const body = repeating(context, false, span, () => checkStatements(context, span.statements));
  context.frame = outer;
  return { slots: frame.slots, body, span };
}

function checkStatement(context: Context, span: syntax.Statement): Statement[] {
  switch (span.kind) {
    case 'empty':
      return [];
    case 'expression':
      return [checkPrint(context, span.expression, span)];
    case 'assign':
      return checkAssignment(context, span);
    case 'if':
      return [checkIf(context, span, checkStatements)];
    case 'foreach':
      return [checkForeach(context, span, checkStatements)];
    case 'break':
    case 'continue':
      return checkJump(context, span.kind, span);
    case 'substitute':
      if (context.header.takesBlock) return [{ kind: 'substitute', slot: null, span }];
      context.error(
        'undeclared-block',
        span,
        "`...` runs the caller's block, so the declaration must end in `{ ... }`.",
      );
      return [];
    case 'broken':
      return span.names
        .filter((name) => !context.scope.has(name))
        .map((name) => assign(context, name, invalid(span), UNKNOWN, span));
  }
}

function checkPrint(context: Context, node: syntax.Expression, span: syntax.Statement): Statement {
  const slot = blockNamedBy(context, node);
  if (slot) return { kind: 'substitute', slot, span };
  const choice = blockChoice(context, node);
  if (choice) return checkIf(context, choice, checkStatements);
  const value = context.expression(node);
  if (span !== context.result) checkHasText(context, value);
  if (isNever(value.type)) context.facts = UNREACHABLE;
  return { kind: 'print', value, piecewise: node.kind === 'concat', span };
}

function spend(context: Context, node: syntax.Statement): void {
  if ((context.effort += EFFORT_PER_STATEMENT + context.scope.size) <= MAX_EFFORT) return;
  context.reporter.rewind(0);
  context.error(
    'too-complex',
    node,
    'This template has too many variables and statements to check. Split it.',
  );
  throw new AbandonFile();
}
