import { blocksOf, operandsOf } from '../check/operands';
import type { CheckedTemplate, Expression, Invoke, Slot, Statement } from '../check/typed-tree';
import type { Reporter } from '../diagnostics/diagnostic';
import type { Span } from '../diagnostics/source-text';
import { isString, primitiveName } from '../types/type';
import { givesMarkup } from './markup-types';
import { CaptureOrigins } from './raw-captures';

/** A tag, a comment, a declaration or an entity. */
export const MARKUP = /<\/?[a-z][^<>]*>|<[a-z]+\s|<![-[a-z]|&(?:[a-z]{2,8}\d{0,2}|#\d+|#x[0-9a-f]+);/i;

/**
 * Built-ins whose second argument is only searched for. It never reaches the page, so markup in it needs no
 * warning.
 */
export const SEARCHES = /^(?:replace|split|tokenize|getPagination)/;

const RAW_CAPTURE =
  "This text is made from a captured block, whose data is not escaped in it, so `raw()` would print a visitor's text as markup. Print the block as it is, or join it with `&` and leave out `raw()`.";

/** Warns of each literal with markup in it that becomes data, by entering a function or a collection. */
export function warnOfEscapedLiterals(template: CheckedTemplate, reporter: Reporter): void {
  new LiteralTracker(reporter).statements(template.body);
}

class LiteralTracker {
  private readonly held = new Map<Slot, Span>();
  private readonly captures = new CaptureOrigins();
  private readonly reported = new Set<Span>();
  /**
   * Whether the expression is inside `raw(...)` or `escapeHtml(...)`, where the author has said what
   * becomes of markup and needs no warning.
   */
  private isTrusted = false;
  /** The first literal with markup that the present block prints. */
  private printed: Span | undefined;

  constructor(private readonly reporter: Reporter) {}

  statements(statements: readonly Statement[]): void {
    for (const node of statements) {
      if (node.kind === 'store') this.store(node.slot, node.value);
      else if (node.kind === 'print' || node.kind === 'return') this.print(node.value);
      else if (node.kind === 'if') {
        this.visit(node.test);
        this.statements(node.then);
        this.statements(node.otherwise);
      } else if (node.kind === 'each' || node.kind === 'range') {
        if (node.kind === 'each') this.visit(node.source);
        this.statements(node.body);
      }
    }
  }

  private print(value: Expression): void {
    const literal = this.visit(value);
    this.printed ??= literal;
  }

  private store(slot: Slot, value: Expression): void {
    const literal = this.visit(value);
    this.captures.assign(slot, value);
    if (literal) this.held.set(slot, literal);
    else this.held.delete(slot);
  }

  /** Gives a literal with markup that the value may hold. */
  private visit(node: Expression): Span | undefined {
    switch (node.kind) {
      case 'literal':
        return MARKUP.test(node.text) ? node.span : undefined;
      case 'read':
        return this.held.get(node.slot);
      case 'let':
        this.store(node.slot, node.value);
        return this.visit(node.body);
      case 'invoke':
        return this.invoke(node);
      default: {
        const literals = operandsOf(node).map((operand) => this.visit(operand));
        for (const block of blocksOf(node)) this.statements(block.body);
        if (node.kind === 'array') for (const each of literals) this.warn(each, 'an array');
        if (node.kind === 'object')
          for (const each of literals.filter((_, i) => !givesMarkup(node.values[i]!)))
            this.warn(each, 'an object');
        if (node.kind === 'map')
          for (const each of literals.filter((_, i) => i % 2 === 1)) this.warn(each, 'a map');
        const passesOn = ['concat', 'conditional', 'retype', 'nonNull', 'cast', 'text'].includes(node.kind);
        const isExportedAsData = node.kind === 'export' && !isString(node.type);
        return passesOn || isExportedAsData ? literals.find((each) => each !== undefined) : undefined;
      }
    }
  }

  private invoke(node: Invoke): Span | undefined {
    const { declaration, parameters } = node.operation;
    const operands = operandsOf(node);
    const wasTrusted = this.isTrusted;
    const isRaw = declaration.native === true && declaration.name === 'raw';
    this.isTrusted ||= isRaw || (declaration.native === true && declaration.name === 'escapeHtml');
    if (isRaw && this.captures.of(node.args[0]!) === 'altered')
      this.reporter.report('raw-capture', node.span, RAW_CAPTURE);
    // A function that gives a boolean or a number usually drops its strings. `add(list, s)` is an
    // exception: it stores `s`.
    const keepsText = primitiveName(node.type) === undefined || declaration.name === 'add';
    operands.forEach((operand, i) => {
      const literal = this.visit(operand);
      const type = parameters[i - (operands.length - node.args.length)]?.type;
      const isSought = declaration.native && SEARCHES.test(declaration.name) && i === 1;
      const keepsMarkup = type?.kind === 'class' && type.form === 'html';
      if (keepsText && !isSought && !keepsMarkup) this.warn(literal, `\`${declaration.name}\``);
    });
    this.isTrusted = wasTrusted;
    if (node.block && givesMarkup(node)) return this.captured(node.block.body);
    if (node.block) this.statements(node.block.body);
    return undefined;
  }

  private captured(body: readonly Statement[]): Span | undefined {
    const outer = this.printed;
    this.printed = undefined;
    this.statements(body);
    const inner = this.printed;
    this.printed = outer;
    return inner;
  }

  private warn(literal: Span | undefined, destination: string): void {
    if (!literal || this.isTrusted || this.reported.has(literal)) return;
    this.reported.add(literal);
    const message = `The markup in this literal passes through ${destination}, so it will be escaped when printed. Print it directly or join it with \`&\`; or use \`raw()\` on the result if that holds no visitor's data.`;
    this.reporter.report('escaped-markup', literal, message);
  }
}
