import { unitAt } from '../values/code-points';
import type { Data, DataKind, Language, LanguageState, Shortcut, UnsafeRole, Written } from './language';

const ASCII = 128;
const LETTER_X = 0x78;

/**
 * The context of the next character of a response, which decides how data is escaped. After
 * `<a href="/find?q=`, for example, it is the query of a URL in a double-quoted attribute.
 *
 * A context is an interned state of a language, so contexts compare by identity. Each caches its
 * transitions, so following the text costs one array look-up for each character.
 */
export class Context<State extends LanguageState = LanguageState> {
  private static readonly known = new Map<string, Context>();

  readonly shortcut: Shortcut;
  readonly isProse: boolean;
  /** Whether no kind of data is unsafe here. Any place that refuses some kind refuses text. */
  readonly takesAnyData: boolean;
  private readonly id = Context.known.size;
  private readonly next = new Array<Context<State> | undefined>(ASCII + 1).fill(undefined);
  private readonly variants = new Map<object, Context<State>>();

  private constructor(
    readonly language: Language<State>,
    readonly state: State,
  ) {
    this.shortcut = language.shortcut?.(state) ?? 'none';
    this.isProse = language.isProse?.(state) ?? false;
    this.takesAnyData = this.unsafeRole('text') === undefined;
  }

  /** All states of a language must have their fields in the same order, as copies of one object do. */
  static of<State extends LanguageState>(language: Language<State>, state: State): Context<State> {
    const key = `${language.name}|${Object.values(state).join('|')}`;
    let context = Context.known.get(key);
    if (!context) Context.known.set(key, (context = new Context(language, state)));
    return context as Context<State>;
  }

  /** Whether this is a context of `language`. */
  isIn<Other extends LanguageState>(language: Language<Other>): this is Context<Other> {
    return (this.language as unknown) === language;
  }

  /** This context with some fields changed. `change` must be a constant: it is the key of a cache. */
  with(change: Partial<State>): Context<State> {
    return this.variants.get(change) ?? this.addVariant(change, { ...this.state, ...change });
  }

  /** This context, with the language inside it moved on to `inner`. */
  around(inner: Context): Context<State> {
    return this.variants.get(inner) ?? this.addVariant(inner, { ...this.state, inner });
  }

  after(text: string): Context<State> {
    return this.language.step ? Context.follow(this, text) : this;
  }

  /** The context after data that takes the shortcut for words, which is the same for all of them. */
  afterWord(): Context<State> {
    return this.next[LETTER_X] ?? this.after('x');
  }

  escape(data: Data): Written | null {
    return this.language.escape(this, data);
  }

  unsafeRole(kind: DataKind): UnsafeRole | undefined {
    return this.language.unsafeRole?.(this.state, kind) ?? this.state.inner?.unsafeRole(kind);
  }

  adjustLiteral(literal: string): string {
    const adjusted = this.state.inner?.adjustLiteral(literal) ?? literal;
    return this.language.adjustLiteral?.(this, adjusted) ?? adjusted;
  }

  /** Stands for this context in the key of one that holds it. */
  toString(): string {
    return `#${this.id}`;
  }

  private addVariant(key: object, state: State): Context<State> {
    const context = Context.of(this.language, state);
    this.variants.set(key, context);
    return context;
  }

  private static follow<State extends LanguageState>(start: Context<State>, text: string): Context<State> {
    const { language } = start;
    let context = start;
    for (let i = 0, { length } = text; i < length; i++) {
      // No character beyond ASCII means anything to any language here.
      const code = Math.min(unitAt(text, i), ASCII);
      context = context.next[code] ??= Context.of(
        language,
        language.step!(context.state, String.fromCharCode(code).toLowerCase()),
      );
    }
    return context;
  }
}
