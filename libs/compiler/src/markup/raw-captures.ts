import { operandsOf } from '../check/operands';
import type { Expression, Slot } from '../check/typed-tree';
import { primitiveName } from '../types/type';

type Origin = 'capture' | 'altered' | undefined;

/** Built-ins that give a captured block back as it was, or without the space around it. */
const KEEPS = /^(?:trim|trimLeading|trimTrailing|get|toString)$/;
const ENCODES = /^(?:escapeHtml|json|raw|encode)/;

/**
 * Follows captured blocks through a template's variables. `raw` knows such a block by its text, so it cannot
 * keep the data in one escaped once that text has been altered.
 */
export class CaptureOrigins {
  private readonly held = new Map<Slot, Origin>();

  assign(slot: Slot, value: Expression): void {
    this.held.set(slot, this.of(value));
  }

  of(node: Expression): Origin {
    if (primitiveName(node.type) !== undefined) return undefined;
    if (node.kind === 'read') return this.held.get(node.slot);
    if (node.kind === 'call') return undefined;
    const name =
      node.kind === 'invoke' && node.operation.declaration.native ? node.operation.declaration.name : '';
    if (node.kind === 'invoke' && name === 'capture') {
      const isAllLiterals = node.block!.body.every(
        (each) => each.kind === 'print' && each.value.kind === 'literal',
      );
      return isAllLiterals ? undefined : 'capture';
    }
    if (ENCODES.test(name) || (node.kind === 'invoke' && name === '')) return undefined;
    const origins = operandsOf(node).map((operand) => this.of(operand));
    if (origins.every((origin) => origin === undefined)) return undefined;
    const alters = node.kind === 'concat' || (name !== '' && !KEEPS.test(name));
    return alters || origins.includes('altered') ? 'altered' : 'capture';
  }
}
