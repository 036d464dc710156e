import {
  Markup,
  type TeaArray,
  type Text,
  calendarText,
  chunksOf,
  csvField,
  escapeHtml,
  percentEncode,
} from '@samovar/runtime';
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
   * browser as HTML: never give it anything that a visitor could have written. The data in a captured
   * block stays escaped. Null gives null.
   */
  raw(html: string | null): Text | null {
    if (html == null) return null;
    return this.render.out.findRecording(this.scanned(html)) ?? Markup.fragment(Markup.raw(html));
  }

  /**
   * Replaces `& < > " '` with entities, for HTML that is built as a string or that a script will show:
   * `raw(replace(escapeHtml(s), '\n', '<br>'))`. A page does not escape the result again. Null gives null.
   * @yields
   */
  escapeHtml(text: string | null): Text | null {
    if (text == null) return null;
    const captured = this.render.out.findRecording(this.scanned(text));
    return Markup.encoded(
      'escapedHtml',
      this.encoded(captured ? this.render.out.toHtml(captured) : text, escapeHtml),
    );
  }

  /**
   * Encodes a text as one segment of a URL's path, in UTF-8: `C#/x` gives `C%23%2Fx`. A link does not
   * encode the result again. Null gives null.
   * @yields
   */
  encodePathSegment(text: string | null): Text | null {
    return text == null ? null : Markup.urlEncoded(this.encoded(text, percentEncode));
  }

  /**
   * Encodes a text as one field of CSV or TSV. It is quoted if it needs to be, and gets an apostrophe in
   * front if a spreadsheet would run it as a formula. A strict site does this by itself. Null gives `''`.
   * @yields
   */
  encodeCsvField(text: string | null): Text {
    this.budget.allowString(2 * (text?.length ?? 0));
    return Markup.encoded('csv', csvField(this.scanned(text ?? '')));
  }

  /**
   * Encodes a text as the value of a property of iCalendar or vCard. A strict site does this by itself.
   * Null gives `''`.
   * @yields
   */
  encodeCalendarText(text: string | null): Text {
    return Markup.encoded('calendar', this.encoded((text ?? '').replaceAll('\r\n', '\n'), calendarText));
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

  /** Encoding can make a text many times longer, so the limits are checked along the way. */
  private encoded(text: string, encode: (chunk: string) => string): string {
    let result = '';
    for (const chunk of chunksOf(text, this.budget)) {
      result += encode(chunk);
      this.budget.allowString(result.length);
    }
    return result;
  }
}
