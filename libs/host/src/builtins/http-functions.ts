import type { Budget, Render } from '@samovar/runtime';
import type { Exchange } from '../serving/exchange';

/** A group of functions, made for each render that uses it. Templates see its public methods. */
export abstract class HttpFunctions {
  protected readonly exchange: Exchange;
  protected readonly budget: Budget;

  constructor(protected readonly render: Render<Exchange>) {
    this.exchange = render.host;
    this.budget = render.budget;
  }

  /** Charges the render's budget for one pass over a text, and returns the text. */
  protected scanned(text: string): string {
    this.budget.allowString(text.length);
    this.budget.charge(text.length);
    return text;
  }
}
