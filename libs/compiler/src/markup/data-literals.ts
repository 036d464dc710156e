import { operandsOf } from '../check/operands';
import type { Expression, Invoke, Slot } from '../check/typed-tree';
import { primitiveName } from '../types/type';
import { MARKUP, SEARCHES } from './escaped-literals';

/** Enough to find a mistake, without copying a large table into the outline at each use. */
const MAX_LITERALS = 24;

/** No escaping changes a plain word or number. */
const PLAIN = /^-?\w*(?:\.\d+)?$/;

/** Built-ins whose result is not made of their first argument's text. */
const LOOKS_UP =
  /^(?:get(?!$|Value|Keys|Element)|read|find|encode|decode|escape|json|raw|hash|md5|sha|hmac|format(?:Date|Number))/i;
/** Built-ins that put the text of their other arguments in their result, or in their first argument. */
const COMBINES = /^(?:replace|join|concat|format$|printf|merge|create|getOrDefault)/;
const STORES = /^(?:add|append|prepend|insert|put|push|set$)/;

/**
 * Finds the author's literals that a value may hold as data, because they have passed through a collection or
 * a built-in. It must be shown a template's assignments and calls in their order.
 */
export class DataLiterals {
  private readonly held = new Map<Slot, readonly string[]>();
  private readonly found = new Map<Expression, readonly string[]>();

  /** Notes that a variable is given a value, or each of its elements. */
  assign(slot: Slot, value: Expression): void {
    this.held.set(slot, this.in(value));
  }

  in(node: Expression): readonly string[] {
    if (node.kind !== 'invoke' && primitiveName(node.type) !== undefined) return [];
    let literals = this.found.get(node);
    if (!literals) this.found.set(node, (literals = this.search(node)));
    return literals;
  }

  private search(node: Expression): readonly string[] {
    switch (node.kind) {
      case 'invoke':
        return this.inCall(node);
      case 'literal':
        // A literal with a tag in it has a warning of its own.
        return PLAIN.test(node.text) || MARKUP.test(node.text) ? [] : [node.text];
      case 'read':
        return this.held.get(node.slot) ?? [];
      case 'map':
        return this.inAll(node.keysAndValues.filter((_, i) => i % 2 === 1));
      case 'element':
      case 'entry':
        return this.in(node.container);
      case 'conditional':
        return this.inAll([node.then, node.otherwise]);
      case 'call':
        return [];
      default:
        return this.inAll(operandsOf(node));
    }
  }

  private inCall(node: Invoke): readonly string[] {
    const { name, native } = node.operation.declaration;
    const [subject, ...others] = operandsOf(node);
    if (!native || !subject) return [];
    // The separator of a list of numbers is the one literal that a script gets as it is.
    if (name === 'join' && others[0]?.kind === 'literal' && /^, ?$/.test(others[0].text))
      return this.in(subject);
    const added = SEARCHES.test(name) || name === 'put' ? others.slice(1) : others;
    const target = variableOf(subject);
    if (STORES.test(name) && target) this.held.set(target, this.inAll([subject, ...added]));
    if (primitiveName(node.type) !== undefined) return [];
    if (STORES.test(name) || COMBINES.test(name)) return this.inAll([subject, ...added]);
    return LOOKS_UP.test(name) ? [] : this.in(subject);
  }

  private inAll(nodes: readonly Expression[]): readonly string[] {
    const literals: string[] = [];
    for (const node of nodes) {
      for (const literal of this.in(node))
        if (literals.length < MAX_LITERALS && !literals.includes(literal)) literals.push(literal);
    }
    return literals;
  }
}

/** The variable that an expression reads, or whose value a chain of calls such as `append` passes on. */
function variableOf(node: Expression): Slot | undefined {
  if (node.kind === 'read') return node.slot;
  const first = operandsOf(node)[0];
  return first && variableOf(first);
}
