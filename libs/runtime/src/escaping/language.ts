import type { Token } from '../values/markup';
import type { Context } from './context';

/** `markup` is finished HTML that lands where it is a value, as in `srcdoc`. */
export type DataKind = 'text' | 'markup' | Token['kind'];

/** The settings of a release that affect escaping. */
export interface EscapeOptions {
  readonly strict: boolean;
  /** Schemes, in lower case, that data may give a URL besides the usual ones. */
  readonly urlSchemes: readonly string[];
}

/** Stands for the text after a value when that is more data, or is not known. */
export const MORE_DATA = '\ufffc';

/** A value on its way to the page. */
export interface Data {
  readonly text: string;
  readonly kind: DataKind;
  /**
   * The author's text after the value, up to the end of the language: it is empty if the value ends its
   * attribute. It is null until that text has been printed.
   */
  readonly next: string | null;
  readonly options: EscapeOptions;
}

/** Why a value could not arrive as it was meant. */
export type BlockReason = 'scheme' | 'host' | 'path' | 'script' | 'style';

export interface Written {
  readonly text: string;
  readonly context: Context;
  readonly blocked?: BlockReason | undefined;
}

/**
 * How `Output` can write a string in a context without asking its language. Only the last three change the context.
 * - `html`, `percent`, `verbatim`: any string takes that encoding.
 * - `xml`, `xmlAttribute`, `scriptString`: a string takes that encoding if only its ASCII characters need any.
 * - `word`: a string such as `green-tea.png` needs none.
 * - `path`: neither does one such as `tee/grüner-tee`.
 * - `digits`: only a positive number needs none.
 */
export type Shortcut =
  | 'html'
  | 'percent'
  | 'verbatim'
  | 'xml'
  | 'xmlAttribute'
  | 'scriptString'
  | 'word'
  | 'path'
  | 'digits'
  | 'none';

/** A place where no encoding makes data safe. */
export interface UnsafeRole {
  /** What the data would be, such as "a tag name". */
  readonly role: string;
  /** Whether only a strict site refuses it. */
  readonly onlyStrict?: true;
}

/** A state that is inside another language, as an attribute's value may be a URL, has that one's context. */
export interface LanguageState {
  readonly inner?: Context | null;
}

/** A language that data can land in: a state machine with finitely many states, and an encoding for each. */
export interface Language<State extends LanguageState> {
  readonly name: string;
  /** The state after one more character, which is in lower case. Without it the state never changes. */
  step?(state: State, char: string): State;
  /** Gives null if the encoding depends on `data.next`, and that is null. */
  escape(context: Context<State>, data: Data): Written | null;
  shortcut?(state: State): Shortcut;
  /** Whether people read a number here, so that it keeps its locale's form. By default a machine does. */
  isProse?(state: State): boolean;
  unsafeRole?(state: State, kind: DataKind): UnsafeRole | undefined;
  /** Changes an author's literal where the data before it would alter its meaning. */
  adjustLiteral?(context: Context<State>, literal: string): string;
}
