import type { Budget } from '@samovar/runtime';
import type { ApplicationRequest, int } from '@samovar/sdk';
import { toInteger } from '../../binding/conversions';

/** The three forms that HTTP allows. `Date.parse` alone would take far more. */
const HTTP_DATE =
  /^[a-z]{3,9},? (?:\d\d?[ -][a-z]{3}[ -]\d{2,4} [\d:]{8}(?: \S+)?|[a-z]{3} [ \d]?\d [\d:]{8} \d{4})$/i;

/** A header of the request. For one that is absent, every property is null. */
export class RequestHeader {
  /** The text of its first occurrence. */
  readonly asString: string | null;
  /** The text as a whole number, or null if it is none or is negative. */
  readonly asInteger: int | null;

  constructor(text: string | null, budget: Budget) {
    const whole = text === null ? null : toInteger(text, budget);
    this.asString = text;
    this.asInteger = whole !== null && whole >= 0 ? whole : null;
  }

  /** The text as an HTTP date, or null if it is none. */
  get asDate(): Date | null {
    const [text = ''] = this.asString?.split(';') ?? [];
    if (!HTTP_DATE.test(text)) return null;
    const date = new Date(/(?::\d\d|\d \d{4})$/.test(text) ? `${text} GMT` : text);
    return Number.isNaN(date.getTime()) ? null : date;
  }

  /** The text, or `null`. */
  toString(): string {
    return this.asString ?? 'null';
  }
}

/** The headers of a request. */
export class RequestHeaders {
  constructor(
    private readonly request: ApplicationRequest,
    private readonly budget: Budget,
  ) {}

  /** The names, as they were sent. */
  get names(): string[] {
    return this.request.getHeaderNames();
  }

  /** A header by its name in any letter case; never null. Written `headers[name]`. */
  get(name: string | null): RequestHeader {
    return new RequestHeader(name === null ? null : this.request.getHeader(name), this.budget);
  }
}
