import { MESSAGES_FOLDER, fallbackTags } from '@samovar/runtime';
import { type Diagnostic, diagnostic, hasErrors } from '../diagnostics/diagnostic';
import { didYouMean } from '../diagnostics/suggest';
import type { MessageFile } from './message-file';
import type { MessageUse } from './uses';

const START = { line: 1, column: 1, endLine: 1, endColumn: 1 };
const MOST_NAMED = 10;

/** The messages of a site, in all its languages. */
export class MessageCatalog {
  /** For each key, the names of its arguments, each with the first file whose message uses it. */
  readonly keys = new Map<string, Map<string, MessageFile>>();
  /** What is wrong with the files, or missing from them. */
  readonly diagnostics: readonly Diagnostic[];
  private readonly isBroken: boolean;

  constructor(readonly files: readonly MessageFile[]) {
    for (const file of files) {
      for (const [key, entry] of file.messages) {
        const known = this.keys.get(key) ?? new Map<string, MessageFile>();
        this.keys.set(key, known);
        for (const name of entry.arguments) if (!known.has(name)) known.set(name, file);
      }
    }
    const problems = files.flatMap((file) => [...this.conflicts(file), ...file.diagnostics]);
    // A broken file seems to lack its keys, which would bury the one mistake under its consequences.
    this.isBroken = hasErrors(problems);
    this.diagnostics = this.isBroken ? problems : files.flatMap((file) => this.untranslated(file));
  }

  /** The errors in a template's uses of messages. */
  check(file: string, uses: readonly MessageUse[]): Diagnostic[] {
    return this.isBroken ? [] : uses.flatMap((use) => this.checkUse(file, use) ?? []);
  }

  private checkUse(file: string, { key, given, location }: MessageUse): Diagnostic | undefined {
    if (this.files.length === 0) {
      const advice = `Put them in a file that is named after their language, such as ${MESSAGES_FOLDER}en.json.`;
      return diagnostic(file, location, 'unknown-message', `The site has no messages. ${advice}`);
    }
    if (key === null) return undefined;
    const wanted = this.keys.get(key);
    if (!wanted) {
      const message = `There is no message \`${key}\`.${didYouMean(key, this.keys.keys())}`;
      return diagnostic(file, location, 'unknown-message', message);
    }
    const missing = [...wanted].filter(([name]) => given && !given.includes(name));
    if (missing.length === 0) return undefined;
    const names = missing.map(
      ([name, user]) => `\`${name}\` (${user.file}:${user.messages.get(key)!.location.line})`,
    );
    return diagnostic(
      file,
      location,
      'missing-message-argument',
      `The message \`${key}\` needs ${names.join(' and ')}.`,
    );
  }

  private conflicts(file: MessageFile): Diagnostic[] {
    const first = this.files.find(({ tag }) => tag === file.tag)!;
    return first === file
      ? []
      : [diagnostic(file.file, START, 'bad-message', `${first.file} is for the same locale.`)];
  }

  /** A region's file need only hold what differs from its language's, which is warned of itself. */
  private untranslated({ file, tag, messages }: MessageFile): Diagnostic[] {
    const fallbacks = fallbackTags(tag).slice(1);
    if (this.files.some((other) => fallbacks.includes(other.tag))) return [];
    const missing = [...this.keys.keys()].filter((key) => !messages.has(key));
    if (missing.length === 0) return [];
    const named = missing.slice(0, MOST_NAMED).map((key) => `\`${key}\``);
    const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '';
    const message = `This language lacks ${named.join(', ')}${more}, so its visitors will see another's.`;
    return [diagnostic(file, START, 'untranslated-message', message)];
  }
}
