import { type SourceLocation, SamovarError, type Warning, codeOf, messageOf } from '@samovar/common';
import { createReadStream } from 'node:fs';
import path from 'node:path';
import { type Entry, MAX_FILE_BYTES } from '../formats/entry';
import { parseProperties } from '../formats/properties';
import { parseXml } from '../formats/xml';
import type { SiteModules } from '../modules/site-modules';
import type { Origin, Properties, Property } from '../property';
import { maskUrl } from '../schema/secrets';
import { decodeText } from '../text/decode';
import { type SiteLayout, isUrl, resolveLocation } from './locations';

const FETCH_TIMEOUT_MS = 15_000;

interface ReadOptions {
  /** Where the file was named, to blame if it cannot be read. */
  readonly namedAt?: SourceLocation;
  readonly parse?: (text: string, file: string) => Entry[];
}

/** Reads the configuration files of one site, and remembers which and with what warnings. */
export class ConfigReader {
  readonly files = new Set<string>();
  readonly warnings: Warning[] = [];

  /** The text of each entry before substitution, by the origin that its property keeps. */
  readonly written = new Map<Origin, string>();

  /** @param modules where factories come from, if not from the disk */
  constructor(
    readonly layout: SiteLayout,
    readonly modules?: SiteModules,
    readonly skipsFactories = false,
  ) {}

  /** The path or URL of the file that a property names. */
  locate({ value, origin }: Property): string {
    const besideUrl = isUrl(origin.file) && !/^(\/|[a-z]+:)/i.test(value);
    if (besideUrl) return new URL(value, origin.file).href;
    try {
      return resolveLocation(value, origin.base, this.layout);
    } catch (error) {
      if (!(error instanceof SamovarError)) throw error;
      throw new SamovarError(error.problem, { place: origin, remedy: error.remedy });
    }
  }

  readNamed(property: Property): Promise<Properties> {
    const { origin } = property;
    // No line of configuration names the default file, so an error about that file has no location.
    return this.read(this.locate(property), {
      namedAt: origin.file === this.layout.root ? undefined : origin,
    });
  }

  /** A file's keys, before substitution. */
  async read(location: string, { namedAt, parse }: ReadOptions = {}): Promise<Properties> {
    const remote = isUrl(location);
    const file = remote ? maskUrl(location) : location;
    if (!remote) this.files.add(location);

    const bytes = await readBounded(location).catch((cause: unknown) => {
      throw new SamovarError(`cannot read ${file}: ${reasonOf(cause)}`, { place: namedAt, cause });
    });
    const xml = /\.xml$/i.test(remote ? new URL(location).pathname : location);
    const { text, warning } = decodeText(bytes, xml ? declaredEncoding(bytes) : undefined);
    if (warning) this.warnings.push({ message: warning, place: { file } });

    const base = remote ? this.layout.root : path.dirname(location);
    const entries = (parse ?? (xml ? parseXml : parseProperties))(text, file);
    for (const { key, value, line, warning } of entries) {
      if (warning) this.warnings.push({ message: warning, place: { file, line } });
      if (key.includes('\u00a0') || /^\u00a0|\u00a0$/.test(value)) {
        this.warnings.push({
          message: `${key} has a no-break space, which is kept as text`,
          place: { file, line },
        });
      }
    }
    const properties = new Map(
      entries.map(({ key, value, line }) => [key, { value, origin: { file, line, base } }]),
    );
    for (const { value, origin } of properties.values()) this.written.set(origin, value);
    return properties;
  }
}

async function readBounded(location: string): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of isUrl(location) ? await download(location) : createReadStream(location)) {
    size += (chunk as Uint8Array).length;
    if (size > MAX_FILE_BYTES) throw new Error('it is too large, the limit being 1 MB');
    chunks.push(chunk as Uint8Array);
  }
  return Buffer.concat(chunks);
}

async function download(location: string): Promise<AsyncIterable<Uint8Array> | Uint8Array[]> {
  const url = new URL(location);
  const credentials = decodeURIComponent(`${url.username}:${url.password}`);
  const headers = url.username
    ? { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }
    : undefined;
  url.username = url.password = '';
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.body ?? [];
}

function reasonOf(error: unknown): string {
  if (codeOf(error) === 'ENOENT') return 'there is no such file';
  if (codeOf(error) === 'EISDIR') return 'it is a folder';
  return messageOf((error as Error).cause ?? error);
}

/**
 * Returns the encoding in an XML declaration, unless it is a Unicode one. Editors convert files without
 * updating the declaration, so Unicode is detected from the bytes.
 */
function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}
