import { Encoder } from './encoder';

const LINE_BREAK = /\r\n|[\r\n]/g;
/** As much of a line as tells its field, and whether its value has begun. */
const HEAD_LENGTH = 'event: '.length;

/** Server-sent events. Each line of data in a `data` field gets a field of its own, which the client joins. */
export class EventStreamEncoder extends Encoder {
  /** The start of the present line. */
  private head = '';

  get isInValue(): boolean {
    return this.head.startsWith('data:');
  }

  literal(text: string): void {
    const lineStart = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
    this.head = ((lineStart > 0 ? '' : this.head) + text.slice(lineStart)).slice(0, HEAD_LENGTH);
    this.text += text;
  }

  data(text: string): void {
    // A client drops one space after the colon.
    const space = text.startsWith(' ') && /^\w+:$/.test(this.head) ? ' ' : '';
    if (this.isInValue) this.literal(space + text.replace(LINE_BREAK, '\ndata: '));
    else if (this.head.includes(':')) this.literal(space + text.replace(LINE_BREAK, ' '));
    else this.literal(text.replace(/[\r\n:]/g, ''));
  }
}
