import { MESSAGES_FOLDER, type Message } from '@samovar/runtime';
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { type Diagnostic, Reporter } from '../diagnostics/diagnostic';
import { type Location, SourceText, type Span } from '../diagnostics/source-text';
import { BadMessage, argumentsOf, compileMessage } from './icu';

/** One language's translations. */
export interface MessageFile {
  /** From the site's root. */
  readonly file: string;
  /** Its language tag: `fr-CA`. */
  readonly tag: string;
  /** By key. The keys of nested objects are joined with dots. */
  readonly messages: ReadonlyMap<string, MessageEntry>;
  readonly diagnostics: readonly Diagnostic[];
}

export interface MessageEntry {
  /** As the translator wrote it. */
  readonly text: string;
  readonly compiled: Message;
  readonly arguments: readonly string[];
  readonly location: Location;
}

const FILE_NAME = /^([a-z]{2,3})((?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?)\.json$/i;

let languages: Intl.DisplayNames | undefined;

/** The language tag that a file is named after. Undefined for any other file, such as `faq.json`. */
export function languageTagOf(file: string): string | undefined {
  const [, language, rest = ''] =
    (file.startsWith(MESSAGES_FOLDER) && FILE_NAME.exec(file.slice(MESSAGES_FOLDER.length))) || [];
  if (language === undefined) return undefined;
  languages ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return languages.of(language) && new Intl.Locale(language + rest.replaceAll('_', '-')).baseName;
}

export function readMessageFile(file: string, tag: string, text: string): MessageFile {
  const reporter = new Reporter(file, new SourceText(text));
  const messages = new Map<string, MessageEntry>();
  const refuse = (span: Span, message: string): void => reporter.report('bad-message', span, message);

  const read = (object: Node, prefix: string): void => {
    for (const [name, value] of object.children!.map(({ children }) => children as [Node, Node])) {
      const key = prefix + (name.value as string);
      if (value.type === 'object') read(value, `${key}.`);
      else if (value.type !== 'string') refuse(spanOf(value), `The message \`${key}\` must be a string.`);
      else if (messages.has(key)) refuse(spanOf(name), `There is a message \`${key}\` already.`);
      else add(key, name, value);
    }
  };
  const add = (key: string, name: Node, value: Node): void => {
    try {
      const text = value.value as string;
      const compiled = compileMessage(text, tag);
      const location = reporter.source.locate(spanOf(name));
      messages.set(key, { text, compiled, arguments: [...new Set(argumentsOf(compiled))], location });
    } catch (error) {
      if (!(error instanceof BadMessage)) throw error;
      refuse(spanOf(value), `The message \`${key}\` ${error.message}.`);
    }
  };

  const errors: ParseError[] = [];
  const root = parseTree(reporter.source.text, errors, { disallowComments: true });
  if (errors[0])
    refuse(spanOf(errors[0]), `This is not JSON: ${inWords(printParseErrorCode(errors[0].error))}.`);
  else if (root?.type === 'object') read(root, '');
  else refuse({ start: 0, end: 0 }, 'A file of messages holds an object: `{ "key": "Text" }`.');
  return { file, tag, messages, diagnostics: reporter.inSourceOrder() };
}

function spanOf({ offset, length }: { readonly offset: number; readonly length: number }): Span {
  return { start: offset, end: offset + length };
}

/** `CommaExpected` as `comma expected`. */
function inWords(code: string): string {
  return code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}
