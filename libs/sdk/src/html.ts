/**
 * Markup that a template prints without escaping it again. Wrap only text that you wrote or
 * have sanitised: whatever it holds reaches the browser as HTML.
 */
export class Html {
  /** Tells `Html` apart from other beans in a signature. */
  declare readonly __html: true;

  static {
    // A shared symbol, so that it is recognised even when two copies of `samovar` are loaded.
    Object.defineProperty(this.prototype, Symbol.for('samovar.html'), { value: true });
  }

  constructor(readonly markup: string) {}

  toString(): string {
    return this.markup;
  }
}
