import type { CompiledTemplate } from '@samovar/compiler';
import { hashOf } from '@samovar/release';
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { compilerFingerprint } from './fingerprint';

const FORMAT = 'samovar compile cache 1';
const BATCH = 100;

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
  /** The number of lines in the file, or undefined if there is no file that can be appended to. */
  private lineCount?: number;

  constructor(folder: string) {
    this.file = path.join(folder, 'templates.cache');
  }

  async load(): Promise<Templates> {
    const [header, ...lines] = splitLines(await readFile(this.file).catch(() => Buffer.alloc(0)));
    if (header?.toString() !== this.header) return this.saved;
    const templates = lines.flatMap((line) => parseLine(line) ?? []);
    this.lineCount = lines.length;
    this.saved = new Map(templates.map((template) => [template.name, template]));
    return this.saved;
  }

  async save(templates: Templates): Promise<void> {
    const changed = [...templates.values()].filter((template) => this.saved.get(template.name) !== template);
    if (changed.length === 0) return;
    const lineCount = (this.lineCount ?? Infinity) + changed.length;
    // If the write fails, the file's state is unknown, so the next save rewrites it.
    this.lineCount = undefined;
    if (lineCount <= 2 * templates.size) {
      await writeFile(this.file, formatLines(changed), { flag: 'a' });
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
    try {
      await writeFile(draft, this.header);
      await writeFile(draft, formatLines([...templates.values()]), { flag: 'a' });
      await rename(draft, this.file);
    } finally {
      await rm(draft, { force: true });
    }
  }
}

/**
 * Formats lines in batches, because all those of a large site would double its memory. Each line starts with
 * its line break, which ends any line that a crash left unfinished.
 */
function* formatLines(templates: readonly CompiledTemplate[]): Generator<Buffer> {
  for (let start = 0; start < templates.length; start += BATCH) {
    const lines = templates
      .slice(start, start + BATCH)
      .map((template) => Buffer.from(JSON.stringify(template)));
    yield Buffer.concat(lines.flatMap((json) => [Buffer.from(`\n${hashOf(json)} `), json]));
  }
}

function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  let start = 0;
  for (let end; (end = bytes.indexOf('\n', start)) >= 0; start = end + 1)
    lines.push(bytes.subarray(start, end));
  return [...lines, bytes.subarray(start)];
}

function parseLine(line: Buffer): CompiledTemplate | undefined {
  const space = line.indexOf(' ');
  const json = line.subarray(space + 1);
  if (hashOf(json) !== line.toString('latin1', 0, space)) return undefined;
  return JSON.parse(json.toString()) as CompiledTemplate;
}
