import { compare } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';

/** @membersOf java.lang.Boolean */
export class BooleanMembers extends BuiltIns {
  /** The value as a primitive. */
  booleanValue(value: boolean): boolean {
    return value;
  }

  /** -1, 0 or 1; false is less than true. */
  compareTo(value: boolean, other: boolean): int {
    return compare(value, other);
  }
}

/** @staticsOf java.lang.Boolean */
export class BooleanStatics extends BuiltIns {
  /** True. */
  readonly TRUE: boolean | null = true;
  /** False. */
  readonly FALSE: boolean | null = false;

  /** Whether the text is `true`, in any case. */
  parseBoolean(text: string | null): boolean {
    return /^true$/i.test(text ?? '');
  }

  /**
   * As `parseBoolean`; a boolean is given back.
   * @name valueOf
   */
  box(text: string | null): boolean | null;
  box(value: boolean): boolean | null;
  box(value: string | boolean | null): boolean {
    return typeof value === 'boolean' ? value : this.parseBoolean(value);
  }

  /**
   * `true` or `false`.
   * @name toString
   */
  toText(value: boolean): string {
    return String(value);
  }
}
