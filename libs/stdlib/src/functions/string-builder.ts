import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { checkCount } from '../support/ranges';
import { StringBuilder } from '../values/string-builder';

/** @application StringApplication */
export class StringBuilderFunctions extends BuiltIns {
  /** An empty builder. It grows as needed, whatever `capacity` is. */
  createStringBuilder(capacity: int = 0): StringBuilder {
    checkCount(capacity);
    return new StringBuilder();
  }

  /** Adds the unformatted text of `value` at the end. */
  append(builder: StringBuilder, value: unknown): void {
    builder.insertText(builder.text.length, value, this.render);
  }

  /** Adds the unformatted text of `value` at the start. */
  prepend(builder: StringBuilder, value: unknown): void {
    builder.insertText(0, value, this.render);
  }

  /** Adds the unformatted text of `value` at `index`. */
  insert(builder: StringBuilder, value: unknown, index: int): void {
    builder.insertText(index, value, this.render);
  }

  /**
   * The text of a builder.
   * @name toString
   */
  builtText(builder: StringBuilder | null): string {
    return this.render.text(builder);
  }
}
