import type { CompiledTemplate } from '@samovar/compiler';
import { hashOf } from '@samovar/release';
import { randomUUID } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { appendFile, mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';

const FORMAT = 'samovar compile cache 1';

type Templates = ReadonlyMap<string, CompiledTemplate>;

/**
 * Compiled templates on disk, a line each, of which the last of a name counts. Saving appends what has
 * changed, so an edit costs one line and not the whole site. Each line has a checksum; one that is torn
 * or damaged is passed over, and the compiler itself notices those that are stale.
 */
export class CompileCache {
  private readonly file: string;
  private readonly header = `${FORMAT} ${compilerFingerprint()}`;
  private saved: Templates = new Map();
  /** Undefined if there is no file that can be added to. */
  private lineCount?: number;

  constructor(folder: string) {
    this.file = path.join(folder, 'templates.cache');
  }

  async load(): Promise<Templates> {
    const [header, ...lines] = (await readFile(this.file, 'utf8').catch(() => '')).split('\n');
    if (header !== this.header) return this.saved;
    const templates = lines.flatMap((line) => parseLine(line) ?? []);
    this.lineCount = lines.length;
    this.saved = new Map(templates.map((template) => [template.name, template]));
    return this.saved;
  }

  async save(templates: Templates): Promise<void> {
    const changed = [...templates.values()].filter((template) => this.saved.get(template.name) !== template);
    if (changed.length === 0) return;
    const lineCount = (this.lineCount ?? Infinity) + changed.length;
    // Should the write fail, the file is in doubt and the next one starts afresh.
    this.lineCount = undefined;
    if (lineCount <= 2 * templates.size) {
      await appendFile(this.file, changed.map(formatLine).join(''));
      this.lineCount = lineCount;
    } else {
      await this.rewrite(templates);
      this.lineCount = templates.size;
    }
    this.saved = templates;
  }

  private async rewrite(templates: Templates): Promise<void> {
    const draft = `${this.file}.${randomUUID()}`;
    await mkdir(path.dirname(this.file), { recursive: true });
    await writeFile(draft, this.header + [...templates.values()].map(formatLine).join(''));
    await rename(draft, this.file);
  }
}

let fingerprint: string | undefined;

/** Of the compiler's own code, so that no cache outlives an upgrade. */
function compilerFingerprint(): string {
  if (fingerprint) return fingerprint;
  const folder = path.dirname(require.resolve('@samovar/compiler'));
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    /(?<!\.d)\.[jt]s$/.test(file),
  );
  return (fingerprint = hashOf(
    Buffer.concat(files.sort().map((file) => readFileSync(path.join(folder, file)))),
  ));
}

/** The line break comes first, so that a torn line cannot spoil the next. */
function formatLine(template: CompiledTemplate): string {
  const json = JSON.stringify(template);
  return `\n${hashOf(json)} ${json}`;
}

function parseLine(line: string): CompiledTemplate | undefined {
  const space = line.indexOf(' ');
  const json = line.slice(space + 1);
  return hashOf(json) === line.slice(0, space) ? (JSON.parse(json) as CompiledTemplate) : undefined;
}
