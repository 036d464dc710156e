import { isBlockType } from '@samovar/runtime';
import type { Call, Expression, Invoke } from '../check/typed-tree';
import type { Span } from '../diagnostics/source-text';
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
  const { declaration, parameters, isField, requirement } = node.operation;
  const { provider, member, native, async } = declaration;
  module.requires.add(requirement);

  const argumentCode = (arg: Expression, i: number): string => {
    if (node.spreadsLast && i === node.args.length - 1) return `...${dataCode(writer, arg)}`;
    const { type, absent } = parameters[Math.min(i, parameters.length - 1)]!;
    const code =
      native && type.kind === 'class' && type.form === 'html'
        ? markupCode(writer, arg)
        : dataCode(writer, arg);
    const mayBeNull = type.kind !== 'primitive' && arg.kind !== 'literal' && arg.kind !== 'nonNull';
    return mayBeNull ? `(${code} ?? ${absent === 'undefined' ? 'undefined' : 'null'})` : code;
  };

  return atLine(writer, node.span, (inOrder) => {
    const receiver = node.receiver && inOrder([dataCode(writer, node.receiver)]);
    const owner = provider === undefined ? receiver! : `r.use(${module.provider(provider)})`;
    const receiverArgument = provider !== undefined && receiver !== null ? [receiver] : [];
    const args = inOrder([...receiverArgument, ...node.args.map(argumentCode)]);
    if (node.block) {
      const block = writer.block(node.block);
      const id = quote(`${module.options.name}@${module.options.version}:${node.block.span.start}`);
      const rest = `${owner}, ${quote(member)}, [${args}], ${id}, ${block.code}`;
      const waits = block.isAsync || async === 'always';
      return waits ? writer.await(`r.awaitWithBlock(${rest})`) : `r.callWithBlock(${rest})`;
    }
    const isRead = isField && receiverArgument.length === 0;
    const use = isRead ? access(owner, member) : `${access(owner, member)}(${args})`;
    if (async) return writer.await(`budget.wait(${use})`);
    return native || isRead ? use : `(budget.tick(${TICKS_PER_APPLICATION_CALL}), ${use})`;
  });
}

export function callCode(writer: FunctionWriter, node: Call, markupCode: ExpressionCode): string {
  const { parameters, async } = node.signature;
  const argumentCode = (arg: Expression, i: number): string => {
    const code = markupCode(writer, arg);
    // An application may give undefined for null, which must not be taken for an argument left out.
    const mayBeUndefined =
      arg.type.kind !== 'primitive' && !['omitted', 'literal', 'block'].includes(arg.kind);
    return parameters[i]!.hasDefault && mayBeUndefined ? `(${code} ?? null)` : code;
  };
  return atLine(writer, node.span, (inOrder) => {
    const args = inOrder(['r', ...node.args.map(argumentCode)]);
    const block = node.block && writer.block(node.block);
    const givesAsyncBlock = block?.isAsync || node.args.some((arg) => isAsyncBlock(writer, arg));
    const variant = givesAsyncBlock ? 'callWithAsyncBlock' : 'call';
    const call = `${writer.module.template(node.template)}.load().${variant}(${args}${block ? `, ${block.code}` : ''})`;
    return async || givesAsyncBlock ? writer.await(call) : call;
  });
}

function isAsyncBlock(writer: FunctionWriter, arg: Expression): boolean {
  if (arg.kind === 'block') return writer.asyncBlocks.has(arg.body);
  return arg.kind === 'read' && isBlockType(arg.type) && writer.givenAsyncBlock;
}

/**
 * Makes sure that a call which fails names its own line. `inOrder` joins the arguments, and sets
 * the line again after the last if one of them has moved it.
 */
function atLine(
  writer: FunctionWriter,
  span: Span,
  write: (inOrder: (args: string[]) => string) => string,
): string {
  const before = writer.moveTo(span);
  const code = write((args) => {
    const again = args.length > 0 ? writer.moveTo(span) : undefined;
    if (again === undefined) return args.join(', ');
    const last = args.at(-1)!;
    const [spread, value] = last.startsWith('...') ? ['...', last.slice(3)] : ['', last];
    return [...args.slice(0, -1), `${spread}rt.first(${value}, ${again})`].join(', ');
  });
  return before === undefined ? code : `(${before}, ${code})`;
}
