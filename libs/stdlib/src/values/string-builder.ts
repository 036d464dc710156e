import type { Render } from '@samovar/runtime';
import { checkPosition } from '../support/ranges';

/**
 * A text that is built piece by piece.
 * @teaName java.lang.StringBuilder
 */
export class StringBuilder {
  /** @internal */
  text = '';

  /** The text so far. */
  toString(): string {
    return this.text;
  }

  /** @internal */
  insertText(index: number, value: unknown, render: Render): void {
    const { text } = this;
    const piece = render.plainText(value);
    render.budget.allowString(text.length + piece.length);
    // V8 joins at either end without copying, and copies when the text is next read, so little is charged
    // here.
    render.budget.tick(text.length >> 14);
    if (index === text.length) {
      this.text = text + piece;
    } else if (checkPosition(index, text.length) === 0) {
      this.text = piece + text;
    } else {
      render.budget.charge(text.length);
      this.text = text.slice(0, index) + piece + text.slice(index);
    }
  }
}
