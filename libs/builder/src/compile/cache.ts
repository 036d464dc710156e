import type { CompiledTemplate } from '@samovar/compiler';
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { compilerFingerprint } from './fingerprint';
import { decodeRecords, encodeRecords } from './records';

const FORMAT = 'samovar compile cache 2';
const BATCH = 100;

type Templates = ReadonlyMap<string, CompiledTemplate>;

/**
 * Compiled templates on disk, a record each, of which the last of a name counts. Saving appends what has
 * changed, so an edit costs one record and not the whole site. One that is torn or damaged is passed over,
 * and the compiler itself notices those that are stale.
 */
export class CompileCache {
  private readonly file: string;
  private readonly header = `${FORMAT} ${compilerFingerprint()}\n`;
  private saved: Templates = new Map();
  /** The number of records in the file, or undefined if there is no file that can be appended to. */
  private recordCount?: number;

  constructor(folder: string) {
    this.file = path.join(folder, 'templates.cache');
  }

  async load(): Promise<Templates> {
    const bytes = await readFile(this.file).catch(() => Buffer.alloc(0));
    if (bytes.toString('latin1', 0, this.header.length) !== this.header) return this.saved;
    const records = [...decodeRecords(bytes.subarray(this.header.length))];
    this.recordCount = records.length;
    this.saved = new Map(records.flatMap((template) => (template ? [[template.name, template]] : [])));
    return this.saved;
  }

  async save(templates: Templates): Promise<void> {
    const changed = [...templates.values()].filter((template) => this.saved.get(template.name) !== template);
    if (changed.length === 0) return;
    const recordCount = (this.recordCount ?? Infinity) + changed.length;
    // If the write fails, the file's state is unknown, so the next save rewrites it.
    this.recordCount = undefined;
    if (recordCount <= 2 * templates.size) {
      await writeFile(this.file, inBatches(changed), { flag: 'a' });
      this.recordCount = recordCount;
    } else {
      await this.rewrite(templates);
      this.recordCount = templates.size;
    }
    this.saved = templates;
  }

  private async rewrite(templates: Templates): Promise<void> {
    const draft = `${this.file}.${randomUUID()}`;
    await mkdir(path.dirname(this.file), { recursive: true });
    try {
      await writeFile(draft, this.header);
      await writeFile(draft, inBatches([...templates.values()]), { flag: 'a' });
      await rename(draft, this.file);
    } finally {
      await rm(draft, { force: true });
    }
  }
}

/** All the records of a large site at once would double its memory. */
function* inBatches(templates: readonly CompiledTemplate[]): Generator<Buffer> {
  for (let start = 0; start < templates.length; start += BATCH)
    yield encodeRecords(templates.slice(start, start + BATCH));
}
