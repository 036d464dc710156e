import { isUtf8 } from 'node:buffer';

/** What one of the two servers answered. */
export interface Answer {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: Buffer;
}

/** The content type without its parameters. */
export function mediaTypeOf({ headers }: Answer): string {
  return String(headers['content-type'] ?? 'none')
    .replace(/\s*;.*/s, '')
    .toLowerCase();
}

/** The body as a visitor would read it; undefined if it is not text. */
export function textOf(answer: Answer): string | undefined {
  if (!/^text\/|json|xml|script/.test(mediaTypeOf(answer))) return undefined;
  const { headers, body } = answer;
  const declared = /charset="?([\w-]+)/i.exec(String(headers['content-type']))?.[1];
  try {
    // TeaServlet declares no charset, and sends UTF-8 or ISO-8859-1 as the content type has it.
    return new TextDecoder(declared ?? (isUtf8(body) ? 'utf-8' : 'latin1'), { ignoreBOM: true }).decode(body);
  } catch {
    return undefined;
  }
}
