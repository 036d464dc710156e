import { createReadStream, realpathSync, statSync } from 'node:fs';
import { type IncomingMessage, type Server, type ServerResponse, createServer } from 'node:http';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ifPresent } from './disk/errors';
import { isOpenlyWithin, isPrivateName } from './disk/privacy';
import { requireFolder, walk } from './disk/walk';
import { formatListing } from './roots/listing';
import { TEMPLATE_EXTENSION, isPlainPath } from './roots/root';

export interface TemplateServerOptions {
  readonly root: string;
  /** The kinds of file that are listed and served. By default only `.tea`. */
  readonly extensions?: readonly string[];
  /** What `?getSourcePath` puts before the path. */
  readonly label?: string;
}

/**
 * Serves a folder of templates to `http:` roots, in TeaServlet's protocol. The caller makes it listen.
 * @throws SamovarError if there is no such folder
 */
export function createTemplateServer(options: TemplateServerOptions): Server {
  const folder = new SharedFolder(options);
  return createServer((request, response) => {
    folder.answer(request, response).catch(() => {
      // A folder that has gone must not look like one that is empty.
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    });
  });
}

class SharedFolder {
  private readonly extensions: readonly string[];

  constructor(private readonly options: TemplateServerOptions) {
    const extensions = options.extensions?.length ? options.extensions : [TEMPLATE_EXTENSION];
    this.extensions = extensions.map((extension) => extension.trim().replace(/^\.?/, '.'));
    this.root();
  }

  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!['GET', 'HEAD', 'POST'].includes(request.method ?? '')) {
      return void response.writeHead(405, { allow: 'GET, HEAD, POST' }).end();
    }
    const [, rawPath = '', query] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '') ?? [];
    const requested = decodePath(rawPath);
    if (requested !== undefined && new URLSearchParams(query).has('getSourcePath')) {
      return sendText(response, (this.options.label ?? '') + requested);
    }

    const root = this.root();
    const file = requested === undefined ? undefined : locate(root, requested);
    const stats = file === undefined ? undefined : statSync(file);
    if (file && stats?.isDirectory()) return sendText(response, this.list(root, file));
    if (!file || !stats?.isFile() || !this.isShared(file)) return void response.writeHead(404).end();
    response.writeHead(200, { ...NO_SNIFFING, 'content-type': 'text/plain', 'content-length': stats.size });
    response.strictContentLength = request.method !== 'HEAD';
    await pipeline(createReadStream(file), response);
  }

  /** Looked up for each request, since a deployment may point a link at another folder. */
  private root(): string {
    return requireFolder(this.options.root, 'template root');
  }

  private list(root: string, folder: string): string {
    const files = walk(folder, {
      wants: (name) => this.isShared(name) && isPlainPath(name) && !name.includes('|'),
      follows: (target, isFolder) => isOpenlyWithin(root, target) && (isFolder || this.isShared(target)),
      excluded: [],
      skipped: () => undefined,
    });
    return formatListing(
      files.map((file) => ({ name: file.name.replace(/\.tea$/, ''), modified: statSync(file.path).mtimeMs })),
    );
  }

  private isShared(file: string): boolean {
    return this.extensions.some((extension) => file.endsWith(extension));
  }
}

const NO_SNIFFING = { 'x-content-type-options': 'nosniff' };

function sendText(response: ServerResponse, text: string): void {
  const length = Buffer.byteLength(text);
  response.writeHead(200, {
    ...NO_SNIFFING,
    'content-type': 'text/plain; charset=utf-8',
    'content-length': length,
  });
  response.end(text);
}

function decodePath(rawPath: string): string | undefined {
  try {
    return decodeURIComponent(rawPath);
  } catch {
    return undefined;
  }
}

/** The real path of what a request names, if that is in the open under `root`. */
function locate(root: string, requested: string): string | undefined {
  const names = requested.split('/').filter((name) => name !== '');
  if (names.some((name) => isPrivateName(name) || !isPlainPath(name) || name.length > 255)) return undefined;
  // The listing has composed names, and the disk may not.
  const spellings = [
    path.join(root, ...names),
    path.join(root, ...names.map((name) => name.normalize('NFD'))),
  ];
  const file = spellings.map((spelling) => ifPresent(spelling, () => realpathSync(spelling))).find(Boolean);
  return file !== undefined && isOpenlyWithin(root, file) ? file : undefined;
}
