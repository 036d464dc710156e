import { type DecodedText, type Settings, decodeText } from '@samovar/config';
import { hashOf } from '@samovar/release';
import { TOO_LARGE } from '../disk/file-cache';
import { type Content, type Listed, type TemplateRoot, templateNameOf } from '../roots/root';
import { type Report, type TemplateFile, sortedByKey } from './sources';

const CONCURRENT_READS = 8;

interface Decoded extends DecodedText {
  readonly hash: string;
}

/** Reads the one name space that several roots form. */
export class TemplateReader {
  private readonly decoded = new WeakMap<object, Decoded>();

  constructor(
    private readonly roots: readonly TemplateRoot[],
    private readonly settings: Settings,
  ) {}

  async read(report: Report): Promise<Map<string, TemplateFile>> {
    const maxSize = this.settings['template.maxSize'];
    const chosen = await this.choose(report);
    const contents = await readAll([...chosen.values()], maxSize);

    const templates = new Map<string, TemplateFile>();
    for (const [name, listed] of chosen) {
      const { file, origin } = listed;
      const content = contents.get(listed);
      if (content === TOO_LARGE) {
        report(file, 'source-too-large', `the template is larger than template.maxSize, ${maxSize} bytes`);
      } else if (content) {
        const { text, hash, warning } = this.decode(content);
        if (warning) report(file, 'source-encoding', warning);
        templates.set(name, { file, origin, text, hash });
      }
    }
    return templates;
  }

  /** The first root that has a name wins. */
  private async choose(report: Report): Promise<Map<string, Listed>> {
    const chosen = new Map<string, Listed>();
    for (const root of this.roots) {
      const own = new Map<string, Listed>();
      for (const listed of await root.list(report)) {
        const name = templateNameOf(listed.file);
        const rival = own.get(name);
        if (rival)
          report(listed.file, 'source-conflict', `this file and ${rival.file} are both the template ${name}`);
        else own.set(name, listed);
        if (!chosen.has(name)) chosen.set(name, listed);
      }
    }
    return sortedByKey(chosen);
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

async function readAll(listed: readonly Listed[], maxSize: number): Promise<Map<Listed, Content>> {
  const contents = new Map<Listed, Content>();
  const queue = [...listed];
  const work = async (): Promise<void> => {
    try {
      for (let next = queue.pop(); next; next = queue.pop()) contents.set(next, await next.read(maxSize));
    } finally {
      // One failure fails the whole reading, so the remaining files are skipped.
      queue.length = 0;
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_READS }, work));
  return contents;
}
