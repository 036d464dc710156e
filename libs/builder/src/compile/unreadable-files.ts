import { CATALOGUE, type CompiledTemplate, type Diagnostic, highlight } from '@samovar/compiler';
import { posix } from 'node:path';
import type { Sources, TemplateFile } from '../sources/sources';

const FILE_FUNCTIONS = new Set(['fileExists', 'insertFile', 'readFile']);
const FILE_REQUIREMENT = /^HttpContext\.(?:fileExists|insertFile|readFile)\(/;

/** A string with which the path given to a file function ends. */
interface PathLiteral {
  readonly text: string;
  /** Whether the string is the whole path. */
  readonly isWhole: boolean;
  readonly line: number;
  readonly column: number;
}

/** Warns of each file that a template asks for and that `files.include` would leave out of any release. */
export class UnreadableFileFinder {
  private readonly literals = new WeakMap<CompiledTemplate, readonly PathLiteral[]>();

  constructor(private readonly isIncluded: (path: string) => boolean) {}

  find(templates: Iterable<CompiledTemplate>, sources: Sources): Diagnostic[] {
    const diagnostics: Diagnostic[] = [];
    for (const template of templates) {
      let literals = this.literals.get(template);
      if (!literals) {
        const readsFiles = template.requires.some((line) => FILE_REQUIREMENT.test(line));
        this.literals.set(
          template,
          (literals = readsFiles ? pathLiterals(sources.templates.get(template.name)!) : []),
        );
      }
      for (const literal of literals) {
        const { file } = sources.templates.get(template.name)!;
        if (this.isLeftOut(literal, file, sources)) diagnostics.push(warning(literal, file));
      }
    }
    return diagnostics;
  }

  private isLeftOut({ text, isWhole }: PathLiteral, file: string, { files }: Sources): boolean {
    if (isWhole && text.startsWith('/')) return !this.isIncluded(posix.normalize(text).slice(1));
    // The folder depends on the request, so a readable file of this kind anywhere may be the one that is meant.
    const extension = /\.\w+$/.exec(text)?.[0];
    if (!extension || this.isIncluded(posix.join(posix.dirname(file), `any${extension}`))) return false;
    return ![...files.keys()].some((name) => name.endsWith(extension));
  }
}

function pathLiterals(source: TemplateFile): PathLiteral[] {
  let offset = 0;
  const tokens = highlight(source.text)
    .map((piece) => ({ ...piece, start: (offset += piece.text.length) - piece.text.length }))
    .filter(({ kind }) => kind !== 'space' && kind !== 'comment');
  return tokens.flatMap(({ kind, text }, index) => {
    if (kind !== 'name' || !FILE_FUNCTIONS.has(text) || tokens[index + 1]?.text !== '(') return [];
    const first = index + 2;
    let end = first;
    for (let depth = 0; end < tokens.length && (depth > 0 || !/^[,)]$/.test(tokens[end]!.text)); end++)
      depth += +(tokens[end]!.text === '(') - +(tokens[end]!.text === ')');
    const last = tokens[end - 1]!;
    if (last.kind !== 'string') return [];
    const before = source.text.slice(0, last.start).split('\n');
    const place = { line: before.length, column: before.at(-1)!.length + 1 };
    return [{ text: last.text.slice(1, -1), isWhole: end - 1 === first, ...place }];
  });
}

function warning({ text, line, column }: PathLiteral, file: string): Diagnostic {
  const code = 'unreadable-file';
  const pattern = /\.\w+$/.exec(text)?.[0] ?? text;
  const message = `Templates see only the files that match \`files.include\`, and this does not. Add \`${pattern}\` to that key.`;
  const end = { endLine: line, endColumn: column + text.length + 2 };
  return { file, line, column, ...end, severity: CATALOGUE[code].severity, code, message };
}
