import type { Text } from '@samovar/runtime';
import { BuiltIns } from '../built-ins';

/** @application Core */
export class PrintFunctions extends BuiltIns {
  /**
   * Prints a value, as a statement of that value alone does.
   * @yields
   */
  print(text: Text | null): void;
  /** @yields */
  print(value: unknown): void;
  print(value: unknown): void {
    this.render.out.print(value);
  }
}
