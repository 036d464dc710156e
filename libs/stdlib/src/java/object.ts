import { type EnumConstant, compare, equals } from '@samovar/runtime';
import type { int } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';
import { hashCode } from '../values/hash-code';

/** @membersOf java.lang.Object */
export class ObjectMembers extends BuiltIns {
  /**
   * The value's text, to which no format applies.
   * @name toString
   */
  plainText(value: unknown): string {
    return this.render.plainText(value);
  }

  /** Numbers are equal by type and value; strings, dates and collections by content; arrays only to themselves. */
  equals(value: unknown, other: unknown): boolean {
    return equals(value, other, this.budget);
  }

  /** A number that is the same for equal values. For strings, numbers, dates and collections it is Java's. */
  hashCode(value: unknown): int {
    return hashCode(value, this.render);
  }
}

/** @membersOf java.lang.Enum */
export class EnumMembers extends BuiltIns {
  /** The constant's name. */
  name(constant: EnumConstant): string {
    return constant.name;
  }

  /** The constant's position, from 0. */
  ordinal(constant: EnumConstant): int {
    return constant.ordinal;
  }

  /** The difference between the positions of two constants of one enum. */
  compareTo(constant: EnumConstant, other: unknown): int {
    return compare(constant, other);
  }
}
