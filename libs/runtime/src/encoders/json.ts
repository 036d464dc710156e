import type { DataKind } from '../escaping/language';
import { isNumberList } from '../escaping/script';
import { Encoder } from './encoder';

const BARE_VALUE = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

/** Data in a string is a part of that string, and anywhere else it is one value. */
export class JsonEncoder extends Encoder {
  isInValue = false;
  private isEscaped = false;
  /** The brackets that are open. */
  private readonly open: string[] = [];
  /** The last character outside a string that is not white space. */
  private last = '';
  /** Data was empty where a member's value should be, as null is in a strict site. */
  private lacksValue = false;

  literal(text: string): void {
    if (this.lacksValue && /\S/.test(text)) {
      if (/^\s*[,}]/.test(text)) this.text += 'null';
      this.lacksValue = false;
    }
    for (const char of text) this.follow(char);
    this.text += text;
  }

  data(text: string, kind: DataKind): void {
    if (this.isInValue) {
      this.text += JSON.stringify(text).slice(1, -1);
    } else if (text === '') {
      this.lacksValue = this.last === ':';
    } else {
      this.text += this.bare(text, kind);
      this.last = '';
      this.lacksValue = false;
    }
  }

  private bare(text: string, kind: DataKind): string {
    if (kind === 'json' || BARE_VALUE.test(text)) return text;
    if (kind === 'number') return Number.isFinite(Number(text)) ? String(Number(text)) : 'null';
    return this.open.at(-1) === '[' && isNumberList(text) ? text : JSON.stringify(text);
  }

  private follow(char: string): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (char === '"') this.isInValue = !this.isInValue;
    else if (this.isInValue) this.isEscaped = char === '\\';
    else if (char === '[' || char === '{') this.open.push(char);
    else if (char === ']' || char === '}') this.open.pop();
    if (!this.isInValue && char > ' ') this.last = char;
  }
}
