import { type DataKind, isBlockType } from '@samovar/runtime';
import { operandsOf } from '../check/operands';
import type { CheckedTemplate, Expression, Invoke, Slot, Statement } from '../check/typed-tree';
import type { Span } from '../diagnostics/source-text';
import { type Type, isNumeric, isObject, isString } from '../types/type';
import { DataLiterals } from './data-literals';
import { givesMarkup } from './markup-types';
import type { At, Outline, Piece, Step } from './outline';

/**
 * These functions return the runtime's `Text` so that their result is encoded specially, but the result is
 * still data.
 */
const ENCODED_DATA = new Map<string, DataKind>([
  ['json', 'text'],
  ['encodeParameter', 'text'],
  ['encodePathSegment', 'text'],
  ['encodeCsvField', 'text'],
  ['encodeCalendarText', 'text'],
  ['escapeHtml', 'escapedHtml'],
]);

export function outline(template: CheckedTemplate): Outline {
  const builder = new OutlineBuilder();
  const last = template.body.at(-1);
  const returned = last?.kind === 'return' ? last : undefined;
  const steps = builder.steps(returned ? template.body.slice(0, -1) : template.body);
  return {
    parameters: template.parameters.map(({ slot, type }) => ({
      slot: slot.id,
      data: isBlockType(type) ? null : dataKind(type),
    })),
    result: returned ? builder.piece(returned.value, steps) : '',
    resultAt: at(returned?.span ?? template.span),
    steps,
  };
}

function at({ start, end }: Span): At {
  return [start, end];
}

function dataKind(type: Type): DataKind {
  return isNumeric(type) ? 'number' : 'text';
}

const carriesMarkup = (type: Type): boolean => isString(type) || isObject(type) || isBlockType(type);

class OutlineBuilder {
  /**
   * Intermediate results get negative slot numbers, so that they cannot collide with the template's
   * variables.
   */
  private nextResult = -1;
  private readonly literals = new DataLiterals();
  /** The variables of loops, whose values come from collections. */
  private readonly elements = new Set<Slot>();

  steps(statements: readonly Statement[]): Step[] {
    const steps: Step[] = [];
    for (const statement of statements) this.statement(statement, steps);
    return steps;
  }

  /** Outlines the value of an expression. Anything that evaluating it prints is added to `steps`. */
  piece(node: Expression, steps: Step[]): Piece {
    // A block parameter that is given null prints nothing.
    if (node.kind === 'retype' && isBlockType(node.type)) return '';
    switch (node.kind) {
      case 'literal':
        return node.text;
      case 'block':
        return { captured: this.steps(node.body.body) };
      case 'concat':
        return { joined: node.parts.map((part) => this.piece(part, steps)) };
      case 'retype':
      case 'nonNull':
      case 'cast':
      case 'text':
      case 'import':
        return this.piece(node.operand, steps);
      case 'read':
        return carriesMarkup(node.type) && !this.elements.has(node.slot)
          ? { slot: node.slot.id }
          : this.data(node);
      case 'let':
        this.store(node.slot, node.value, steps);
        return this.piece(node.body, steps);
      case 'conditional':
        return this.conditional(node, steps);
      case 'call': {
        const args = node.args.map((arg) => this.piece(arg, steps));
        const block = node.block && this.steps(node.block.body);
        const into = this.nextResult--;
        const omitted = node.args.flatMap(({ kind }, i) => (kind === 'omitted' ? [i] : []));
        steps.push({
          call: node.template,
          args,
          ...(omitted.length > 0 && { omitted }),
          block,
          into,
          at: at(node.span),
        });
        return { slot: into };
      }
      default:
        for (const operand of operandsOf(node)) this.piece(operand, steps);
        return node.kind === 'invoke' ? this.invoke(node, steps) : this.data(node);
    }
  }

  private statement(node: Statement, steps: Step[]): void {
    switch (node.kind) {
      case 'print':
        for (const part of node.piecewise && node.value.kind === 'concat' ? node.value.parts : [node.value]) {
          const print = this.piece(part, steps);
          if (part.type.kind !== 'void') steps.push({ print, at: at(part.span) });
        }
        return;
      case 'store':
        return this.store(node.slot, node.value, steps);
      case 'substitute':
        return void steps.push(
          node.slot ? { print: { slot: node.slot.id }, at: at(node.span) } : 'substitute',
        );
      case 'if':
        if (node.test.kind === 'isOmitted')
          return void steps.push({ ifOmitted: node.test.slot.id, steps: this.steps(node.then) });
        this.piece(node.test, steps);
        return void steps.push({
          branches: [this.steps(node.then), this.steps(node.otherwise)],
          at: at(node.span),
        });
      case 'range':
      case 'each':
        for (const value of node.kind === 'each' ? [node.source] : [node.from, node.to])
          this.piece(value, steps);
        if (node.kind === 'each') this.visitElements(node.slot, node.source);
        return void steps.push({ repeat: this.steps(node.body), at: at(node.span) });
      default:
        steps.push('jump');
    }
  }

  private data(node: Expression): Piece {
    const literals = this.literals.in(node);
    return { data: dataKind(node.type), ...(literals.length > 0 && { literals }) };
  }

  private visitElements(slot: Slot, source: Expression): void {
    this.elements.add(slot);
    this.literals.assign(slot, source);
  }

  private store(slot: Slot, value: Expression, steps: Step[]): void {
    const to = this.piece(value, steps);
    this.literals.assign(slot, value);
    this.elements.delete(slot);
    if (carriesMarkup(value.type) || value.type.kind === 'null') steps.push({ set: slot.id, to });
  }

  private conditional(node: Expression & { kind: 'conditional' }, steps: Step[]): Piece {
    this.piece(node.test, steps);
    const branches: Step[][] = [[], []];
    const either = [this.piece(node.then, branches[0]!), this.piece(node.otherwise, branches[1]!)];
    if (branches.every((branch) => branch.length === 0)) return { either };
    const slot = this.nextResult--;
    steps.push({
      branches: branches.map((branch, i) => [...branch, { set: slot, to: either[i]! }]),
      at: at(node.span),
    });
    return { slot };
  }

  private invoke(node: Invoke, steps: Step[]): Piece {
    const { name, native } = node.operation.declaration;
    const contentType = native ? contentTypeSetBy(name, node.args) : undefined;
    if (contentType !== undefined) steps.push({ contentType });
    const encoded = native && ENCODED_DATA.get(name);
    if (encoded) return { data: encoded };
    const isMarkup = givesMarkup(node);
    const block = node.block && this.steps(node.block.body);
    if (block && isMarkup) return native ? { captured: block, isFragment: true } : null;
    if (block) steps.push({ repeat: block, at: at(node.span) });
    return isMarkup ? null : this.data(node);
  }
}

function contentTypeSetBy(name: string, args: readonly Expression[]): string | undefined {
  const [first, second] = args.map((arg) => (arg.kind === 'literal' ? arg.text : undefined));
  if (name === 'setHeader') return first?.toLowerCase() === 'content-type' ? second : undefined;
  return name === 'setContentType' ? first : undefined;
}
