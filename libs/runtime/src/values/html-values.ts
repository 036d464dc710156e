import { Html } from '@samovar/sdk';
import { Markup, type Text } from './markup';

const HTML_BRAND = Symbol.for('samovar.html');

/**
 * Markup that was passed to an application. It keeps its unescaped `source`, so that if the application
 * returns it, its data is escaped for the context where it is finally printed.
 */
export class ExportedHtml extends Html {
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
  return Markup.fragment(html instanceof ExportedHtml ? html.source : Markup.raw(String(html.markup)));
}
