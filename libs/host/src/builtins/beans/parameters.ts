import { type Budget, OWN_TEXT } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { toInteger } from '../../binding/conversions';

/** One value of a request parameter. */
export class ParameterValue {
  /** The text, decoded. */
  readonly asString: string;
  /** The value as a whole number, or null if it is none. */
  readonly asInteger: int | null;

  constructor(text: string, budget: Budget) {
    this.asString = text;
    this.asInteger = toInteger(text, budget);
  }

  /** The text. */
  toString(): string {
    return this.asString;
  }
}

/** The values of a request parameter: a list that prints and compares as its first value. */
export class ParameterValues extends Array<ParameterValue> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  /** The first value. */
  get asString(): string | null {
    return this[0]?.asString ?? null;
  }

  /** The first value as a whole number, or null if it is none. */
  get asInteger(): int | null {
    return this[0]?.asInteger ?? null;
  }

  [OWN_TEXT](): string {
    return this.asString ?? '';
  }

  /** The first value. */
  override toString(): string {
    return this[OWN_TEXT]();
  }
}

/** The parameters of a request, from its query and then its form. */
export class RequestParameters {
  constructor(
    private readonly values: ReadonlyMap<string, readonly string[]>,
    private readonly budget: Budget,
  ) {}

  /** The names, in order of arrival. */
  get names(): string[] {
    this.budget.tick(this.values.size);
    return [...this.values.keys()];
  }

  /** The values of a parameter, or null if the request lacks it. Written `parameters[name]`. */
  get(name: string | null): ParameterValues | null {
    const texts = name === null ? undefined : this.values.get(name);
    if (!texts) return null;
    this.budget.tick(texts.length);
    const values = new ParameterValues();
    for (const text of texts) values.push(new ParameterValue(text, this.budget));
    return values;
  }
}
