import { Markup, type TeaArray, type Text } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { stringArray } from '../collections/arrays';
import { countCharacters, paginate, splitHtml } from '../text/pagination';
import { toJson } from '../values/json';

/**
 * Markup, and cutting it into pages. The pieces are data like any other result: print those of
 * HTML that you trust with `raw`.
 * @application HTMLApplication
 */
export class HtmlFunctions extends BuiltIns {
  /**
   * Marks a text as markup, so that it is printed without escaping. Whatever it holds reaches the
   * browser as HTML: never give it anything that a visitor could have written. Null gives null.
   */
  raw(html: string | null): Text | null {
    return html == null ? null : Markup.raw(html);
  }

  /**
   * A value as JSON, safe in a script: `<script>const user = <% json(user) %>;</script>`. Maps and
   * objects become objects (with their declared properties only), collections and arrays become
   * arrays, dates ISO 8601 text, and enums their names. A value that contains itself fails.
   */
  json(value: unknown): Text {
    return Markup.json(toJson(value, this.render));
  }

  /** The length after trimming and then deleting every `<...>`. Entities are not decoded. */
  getCharCount(html: string): int {
    return countCharacters(html, this.budget);
  }

  /**
   * Cuts after each `separator`, which the pieces keep. A piece that leaves one of `tags` open,
   * each written as `'<b'`, is joined to the next with a space.
   */
  split(html: string, separator: string, tags: TeaArray<string>): TeaArray<string> {
    return stringArray(splitHtml(html, separator, tags, this.budget), this.budget);
  }

  /**
   * Fills pages with the pieces that `split` gives, until `getCharCount` of each is at least `size`.
   * A last piece of at most half that joins the one before. A text that fits is one page, unchanged.
   */
  getPagination(html: string, size: int, separator: string, tags: TeaArray<string>): TeaArray<string> {
    return stringArray(paginate(html, size, separator, tags, this.budget), this.budget);
  }
}
