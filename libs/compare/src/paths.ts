export interface Paths {
  /** Each path with its query, once, in the order of first appearance. */
  readonly paths: readonly string[];
  /** How many lines were requests with another method than GET, or were not understood. */
  readonly skipped: number;
}

/** The request in a line of the Common or Combined Log Format, which Tomcat, Apache and nginx write. */
const LOGGED_REQUEST = /"([A-Z]+) (\S+)(?: HTTP\/[\d.]+)?"/;
const ORIGIN = /^https?:\/\/[^/?#]*\/?/i;

/** Reads a list of paths or URLs, or an access log. Blank lines and those that start with `#` are ignored. */
export async function readPaths(lines: AsyncIterable<string> | Iterable<string>): Promise<Paths> {
  const paths = new Set<string>();
  let skipped = 0;
  for await (const line of lines) {
    const text = line.trim();
    if (text === '' || text.startsWith('#')) continue;
    const path = pathIn(text);
    if (path === undefined) skipped++;
    else paths.add(path);
  }
  return { paths: [...paths], skipped };
}

function pathIn(line: string): string | undefined {
  const [, method = 'GET', target = line] = LOGGED_REQUEST.exec(line) ?? [];
  // Only the path of a URL is kept, so a log can never send a request to another host.
  const path = target.replace(ORIGIN, '/').replace(/#.*/, '');
  if (method !== 'GET' || !path.startsWith('/')) return undefined;
  return path.replace(/[^!-~]+/g, encodeURIComponent);
}
