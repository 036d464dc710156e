import { Html } from '@samovar/sdk';
import { Literal, type Text } from './markup';

const HTML_BRAND = Symbol.for('samovar.html');

/** Markup on loan to an application. If it comes back, its data is still escaped for where it lands. */
export class LentHtml extends Html {
  constructor(
    markup: string,
    readonly source: Text,
  ) {
    super(markup);
  }
}

/** The brand is a symbol so that no parsed JSON can pass for markup. */
export function isHtml(value: unknown): value is Html {
  return typeof value === 'object' && value !== null && HTML_BRAND in value;
}

export function fromHtml(html: Html): Text {
  return html instanceof LentHtml ? html.source : new Literal(String(html.markup));
}
