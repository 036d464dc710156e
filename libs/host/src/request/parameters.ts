import { isUtf8 } from 'node:buffer';
import { type Charset, LATIN_1, UTF_8 } from '../response/charsets';
import { HttpError } from '../response/http-error';

/** What divides the fields of a query. */
export interface Separators {
  readonly parameter: string;
  readonly value: string;
}

export const FORM_SEPARATORS: Separators = { parameter: '&', value: '=' };

/** The values of each name, in order of arrival. */
export class Parameters {
  readonly values = new Map<string, string[]>();
  private count = 0;

  constructor(private readonly most: number) {}

  add(name: string, value: string): void {
    if (++this.count > this.most) throw new HttpError(400, `A request may have ${this.most} parameters.`);
    const values = this.values.get(name);
    if (values) values.push(value);
    else this.values.set(name, [value]);
  }

  /** Reads URL-encoded fields. `text` has one character for each byte. */
  parse(text: string, separators: Separators, charset: Charset | undefined): void {
    for (let start = 0; start < text.length;) {
      const found = text.indexOf(separators.parameter, start);
      const end = found < 0 ? text.length : found;
      if (end > start) {
        const field = text.slice(start, end);
        const middle = field.indexOf(separators.value);
        const name = middle < 0 ? field : field.slice(0, middle);
        const value = middle < 0 ? '' : field.slice(middle + separators.value.length);
        this.add(decodeField(name, charset), decodeField(value, charset));
      }
      start = end + separators.parameter.length;
    }
  }
}

/** With no charset it is UTF-8, or else ISO-8859-1, in which `encodeParameter` writes by default. */
function decodeField(text: string, charset: Charset | undefined): string {
  if (!/[%+\x80-\xff]/.test(text)) return text;
  const bytes = unescapeBytes(text);
  return (charset ?? (isUtf8(bytes) ? UTF_8 : LATIN_1)).decode(bytes);
}

/** The bytes that `+` and `%XX` stand for. A `%` that begins no escape stays as it is. */
export function unescapeBytes(text: string): Buffer {
  const bytes = Buffer.from(text, 'latin1');
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i]!;
    const escaped = byte === 0x25 ? hexDigit(bytes[i + 1]) * 16 + hexDigit(bytes[i + 2]) : NaN;
    if (escaped >= 0) i += 2;
    bytes[length++] = escaped >= 0 ? escaped : byte === 0x2b ? 0x20 : byte;
  }
  return bytes.subarray(0, length);
}

function hexDigit(byte = 0): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const letter = byte | 0x20;
  return letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : NaN;
}
