import { featureRequirement, isBlockType, queryRequirement } from '@samovar/runtime';
import type { Call, Expression, Invoke } from '../check/typed-tree';
import type { Span } from '../diagnostics/source-text';
import { effectOf } from '../look-ahead/effects';
import { forgetCode } from '../look-ahead/query-hooks';
import { isRedirectUrl } from '../markup/markup-types';
import type { ExpressionCode } from './expressions';
import { access, quote } from './module';
import type { FunctionWriter } from './function-writer';

/**
 * Application code does not count its own work, so each call is charged several ticks to have the clock
 * read sooner.
 */
const TICKS_PER_APPLICATION_CALL = 16;

export function invokeCode(
  writer: FunctionWriter,
  node: Invoke,
  dataCode: ExpressionCode,
  markupCode: ExpressionCode,
): string {
  const { module } = writer;
  const { declaration, isField, requirement } = node.operation;
  const { provider, member, native, async } = declaration;
  module.requires.add(requirement);
  const effect = writer.variant.hasQueries ? effectOf(node.operation) : undefined;
  const forget = effect && forgetCode(effect);

  return atLine(writer, node.span, (inOrder) => {
    const receiver = node.receiver && inOrder([dataCode(writer, node.receiver)]);
    const holder = provider === undefined ? receiver! : `r.use(${module.provider(provider)})`;
    const receiverArgument = provider !== undefined && receiver !== null ? [receiver] : [];
    const values = [...receiverArgument, ...argumentCodes(writer, node, dataCode, markupCode)];
    if (effect === 'query') return queryCode(writer, node, holder, `[${inOrder(values)}]`);

    // Reuse ends only once every operand has been evaluated, since those may be queries themselves.
    const owner = values.length === 0 ? thenRun(holder, forget) : holder;
    const args = inOrder(values, forget);
    if (node.block) return blockCallCode(writer, node, owner, `[${args}]`, forget);
    const isRead = isField && receiverArgument.length === 0;
    const use = isRead ? access(owner, member) : `${access(owner, member)}(${args})`;
    if (async) return writer.await(`budget.wait(${use}, ${quote(member)})`);
    return native || isRead ? use : `(budget.tick(${TICKS_PER_APPLICATION_CALL}), ${use})`;
  });
}

export function argumentCodes(
  writer: FunctionWriter,
  node: Invoke,
  dataCode: ExpressionCode,
  markupCode: ExpressionCode,
): string[] {
  const { operation, args, spreadsLast } = node;
  const { declaration, parameters } = operation;
  return args.map((arg, i) => {
    if (spreadsLast && i === args.length - 1) return `...${dataCode(writer, arg)}`;
    if (isRedirectUrl(node, i)) {
      writer.module.requires.add(featureRequirement('escaped redirects'));
      return `r.out.toUrl(${markupCode(writer, arg)})`;
    }
    const { type, absent } = parameters[Math.min(i, parameters.length - 1)]!;
    const code =
      declaration.native && type.kind === 'class' && type.form === 'html'
        ? markupCode(writer, arg)
        : dataCode(writer, arg);
    const mayBeNull = type.kind !== 'primitive' && arg.kind !== 'literal' && arg.kind !== 'nonNull';
    return mayBeNull ? `(${code} ?? ${absent === 'undefined' ? 'undefined' : 'null'})` : code;
  });
}

function queryCode(writer: FunctionWriter, node: Invoke, owner: string, args: string): string {
  const { member, async } = node.operation.declaration;
  writer.module.requires.add(featureRequirement('queries')).add(queryRequirement(node.operation.requirement));
  if (!async) return `r.useQueries().answer(${owner}, ${quote(member)}, ${args})`;
  return writer.await(`r.queries.ask(${owner}, ${quote(member)}, ${thenRun(args, writer.track(node))})`);
}

/** @param forget ends the reuse of answers, since the function goes on after each run of its block */
function blockCallCode(
  writer: FunctionWriter,
  node: Invoke,
  owner: string,
  args: string,
  forget?: string,
): string {
  const { member, async } = node.operation.declaration;
  const { name, version } = writer.module.options;
  const block = writer.block(node.block!, forget);
  const id = quote(`${name}@${version}:${node.block!.span.start}`);
  const rest = `${owner}, ${quote(member)}, ${thenRun(args, block.isAsync ? writer.track(node) : undefined)}, ${id}, ${block.code}`;
  return block.isAsync || async === 'always'
    ? writer.await(`r.awaitWithBlock(${rest})`)
    : `r.callWithBlock(${rest})`;
}

export function callCode(writer: FunctionWriter, node: Call, markupCode: ExpressionCode): string {
  return atLine(writer, node.span, (inOrder) => {
    const values = ['r', ...node.args.map((_, i) => templateArgumentCode(writer, node, i, markupCode))];
    const block = node.block && writer.block(node.block);
    const givesAsyncBlock = block?.isAsync || node.args.some((arg) => isAsyncBlock(writer, arg));
    const waits = node.signature.async || givesAsyncBlock;
    const args = inOrder(values, waits ? writer.track(node) : undefined);
    const variant = givesAsyncBlock ? 'callWithAsyncBlock' : 'call';
    const call = `${writer.module.template(node.template)}.load().${variant}(${args}${block ? `, ${block.code}` : ''})`;
    return waits ? writer.await(call) : call;
  });
}

export function templateArgumentCode(
  writer: FunctionWriter,
  { args, signature }: Call,
  position: number,
  markupCode: ExpressionCode,
): string {
  const arg = args[position]!;
  const code = markupCode(writer, arg);
  // An application may give undefined for null, which must not be taken for an argument left out.
  const mayBeUndefined = arg.type.kind !== 'primitive' && !['omitted', 'literal', 'block'].includes(arg.kind);
  return signature.parameters[position]!.hasDefault && mayBeUndefined ? `(${code} ?? null)` : code;
}

function isAsyncBlock(writer: FunctionWriter, arg: Expression): boolean {
  if (arg.kind === 'block') return writer.asyncBlocks.has(arg.body);
  return arg.kind === 'read' && isBlockType(arg.type) && writer.variant.givenAsyncBlock;
}

/** Code that gives a value, having run `after` once that is known. */
function thenRun(value: string, ...after: (string | undefined)[]): string {
  const effects = after.filter((code) => code !== undefined);
  return effects.length === 0 ? value : `rt.first(${value}, ${effects.join(', ')})`;
}

/**
 * Makes sure that a call which fails names its own line. `inOrder` joins the arguments. After the last it
 * sets the line again, if one of them has moved it, and runs `lastly`.
 */
function atLine(
  writer: FunctionWriter,
  span: Span,
  write: (inOrder: (args: string[], lastly?: string) => string) => string,
): string {
  const before = writer.moveTo(span);
  const code = write((args, lastly) => {
    const last = args.at(-1);
    if (last === undefined) return '';
    const [spread, value] = last.startsWith('...') ? ['...', last.slice(3)] : ['', last];
    return [...args.slice(0, -1), spread + thenRun(value, writer.moveTo(span), lastly)].join(', ');
  });
  return before === undefined ? code : `(${before}, ${code})`;
}
