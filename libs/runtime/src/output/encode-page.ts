import type { Encoder } from '../encoders/encoder';
import { unescapeHtml } from '../html/encodings';
import { holdsTags } from '../html/fragments';
import { FormattedNumber, Fragment, Literal, type Text, Token, leavesOf, textOf } from '../values/markup';
import { MessageText } from '../values/message-text';
import type { Journal } from './journal';

/**
 * Gives a page whose data was written as it is to an encoder.
 * @param toHtml Renders a fragment that is a value, such as a JSON string's.
 */
export function encodePage(
  page: Buffer,
  journal: Journal,
  encoder: Encoder,
  toHtml: (fragment: Fragment) => string,
): void {
  const leaf = (value: Text): void => {
    if (value instanceof Literal) encoder.literal(value.text);
    else if (value instanceof FormattedNumber) encoder.data(value.plainText, 'number');
    else encoder.data(textOf(value), value instanceof Token ? value.kind : 'text');
  };
  journal.read(page, {
    literal: (text) => encoder.literal(text),
    shortcut: leaf,
    original(value) {
      if (!(value instanceof Fragment)) leaf(value);
      else if (value instanceof MessageText)
        encoder.data(holdsTags(value) ? toHtml(value) : decoded(value), 'text');
      else if (encoder.isInValue && holdsTags(value)) encoder.data(toHtml(value), 'markup');
      else for (const each of leavesOf(value)) leaf(each);
    },
  });
}

function decoded(message: MessageText): string {
  return Array.from(leavesOf(message), (leaf) =>
    leaf instanceof Literal ? unescapeHtml(leaf.text) : textOf(leaf),
  ).join('');
}
