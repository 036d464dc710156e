import { type DecodedText, type Settings, decodeText } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { TOO_LARGE } from '../disk/file-cache';
import { type Content, type Listed, type TemplateRoot, templateNameOf } from '../roots/root';
import { type Report, type TemplateFile, sortedByKey } from './sources';

const CONCURRENT_READS = 8;

interface Decoded extends DecodedText {
  readonly hash: string;
}

/** The templates that some listings offer. */
interface NameSpace {
  readonly listings: readonly (readonly Listed[])[];
  /** Sorted by name. */
  readonly slots: readonly Slot[];
  readonly conflicts: readonly [file: string, message: string][];
}

/** A template, with what was last read of it. */
interface Slot {
  readonly name: string;
  readonly listed: Listed;
  last?: { readonly content: Content; readonly template: TemplateFile; readonly warning?: string };
}

/** Reads the one name space that several roots form. */
export class TemplateReader {
  private readonly decoded = new WeakMap<object, Decoded>();
  private names?: NameSpace;

  constructor(
    private readonly roots: readonly TemplateRoot[],
    private readonly settings: Settings,
  ) {}

  async read(report: Report, isRereading: boolean): Promise<Map<string, TemplateFile>> {
    const maxSize = this.settings['template.maxSize'];
    const { slots, conflicts } = await this.list(report, isRereading);
    for (const [file, message] of conflicts) report(file, 'source-conflict', message);
    const contents = await readAll(slots, maxSize);

    const templates = new Map<string, TemplateFile>();
    slots.forEach((slot, index) => {
      const { file, origin } = slot.listed;
      const content = contents[index];
      if (content === TOO_LARGE) {
        report(file, 'source-too-large', `the template is larger than template.maxSize, ${maxSize} bytes`);
      } else if (content) {
        if (slot.last?.content !== content) {
          const { text, hash, warning } = this.decode(content);
          slot.last = { content, template: { file, origin, text, hash }, warning };
        }
        if (slot.last.warning) report(file, 'source-encoding', slot.last.warning);
        templates.set(slot.name, slot.last.template);
      }
    });
    return templates;
  }

  private async list(report: Report, isRereading: boolean): Promise<NameSpace> {
    const listings: (readonly Listed[])[] = [];
    for (const root of this.roots) listings.push(await root.list(report, isRereading));
    if (this.names?.listings.every((listing, index) => listing === listings[index])) return this.names;
    return (this.names = nameSpaceOf(listings));
  }

  private decode(content: Extract<Content, object>): Decoded {
    let decoded = this.decoded.get(content);
    if (!decoded) {
      const read: DecodedText =
        'text' in content ? content : decodeText(content.bytes, this.settings['template.file.encoding']);
      // Tea treats all line ends alike. They are normalised, so that converting a file to CRLF does not
      // change the release.
      const text = read.text.replace(/\r\n?/g, '\n');
      decoded = { text, hash: hashOf(text), warning: read.warning };
      this.decoded.set(content, decoded);
    }
    return decoded;
  }
}

/** The first root that has a name wins. */
function nameSpaceOf(listings: NameSpace['listings']): NameSpace {
  const chosen = new Map<string, Listed>();
  const conflicts: [string, string][] = [];
  for (const listing of listings) {
    const own = new Map<string, Listed>();
    for (const listed of listing) {
      const name = templateNameOf(listed.file);
      const rival = own.get(name);
      if (rival) conflicts.push([listed.file, `this file and ${rival.file} are both the template ${name}`]);
      else own.set(name, listed);
      if (!chosen.has(name)) chosen.set(name, listed);
    }
  }
  return { listings, slots: [...sortedByKey(chosen)].map(([name, listed]) => ({ name, listed })), conflicts };
}

async function readAll(slots: readonly Slot[], maxSize: number): Promise<Content[]> {
  const contents = new Array<Content>(slots.length);
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      for (let index; (index = next++) < slots.length;) {
        const content = slots[index]!.listed.read(maxSize);
        // Files are read at once, and awaiting each would cost as much as checking it.
        contents[index] = content instanceof Promise ? await content : content;
      }
    } finally {
      // One failure fails the whole reading, so the remaining files are skipped.
      next = slots.length;
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_READS }, work));
  return contents;
}
