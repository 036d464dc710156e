import type { Budget, Render } from '@samovar/runtime';
import type { Environment } from './environment';

/**
 * A group of functions or members, made for each render that uses it. Templates see its public
 * methods, with their types and comments.
 */
export abstract class BuiltIns {
  protected readonly budget: Budget;

  constructor(
    protected readonly render: Render,
    protected readonly environment: Environment,
  ) {
    this.budget = render.budget;
  }

  /** Charges the render's budget for one pass over a text, and returns the text. */
  protected scanned(text: string): string {
    this.budget.allowString(text.length);
    this.budget.charge(text.length);
    return text;
  }
}
