// Functions for the corners of the language that the conformance fixture does not reach.
import { Html, type Substitution, type double, type int } from 'samovar';

export enum Size {
  SMALL,
  LARGE,
}

export interface Named {
  name: string;
}

export interface Credentials {
  password: string;
}

export class Account {
  private readonly password = 'hunter2';

  constructor(readonly name: string) {}

  matches(guess: string): boolean {
    return guess === this.password;
  }

  toString(): string {
    return this.name;
  }
}

export class Basket {
  constructor(readonly count: int) {}

  isTrue(): boolean {
    return this.count > 0;
  }

  get(key: string): string {
    return `${key}:${this.count}`;
  }

  async total(): Promise<double> {
    await pause();
    return this.count * 1.5;
  }
}

export class Page<T> {
  constructor(readonly items: T[]) {}

  getFirst(): T | undefined {
    return this.items[0];
  }
}

const pause = (millis = 0): Promise<void> => new Promise((resolve) => setTimeout(resolve, millis));

export class LabContext {
  constructor(private readonly endRequest: () => never) {}

  /** Ends the request as `sendRedirect` does. */
  redirect(): void {
    this.endRequest();
  }

  account(name: string): Account {
    return new Account(name);
  }

  /** Declares less than it gives. */
  named(name: string): Named {
    const row = { name, passwordHash: 'secret' };
    return row;
  }

  basket(count: int): Basket {
    return new Basket(count);
  }

  page(): Page<double> {
    return new Page([1, 2.5]);
  }

  ratio(a: number, b: number): number {
    return a / b;
  }

  prices(): double[] {
    return [3, 1.5];
  }

  sizes(): Record<string, Size[]> {
    return { mug: [Size.SMALL, Size.LARGE] };
  }

  grams(): Partial<Record<Size, int>> {
    return { [Size.LARGE]: 500 };
  }

  shelves(): Record<number, string> {
    return { 1: 'top' };
  }

  /** Shows what reached JavaScript. */
  inspect(value: unknown, sizes?: Record<string, Size>, numbers?: number[]): string {
    return JSON.stringify([value, sizes, numbers]);
  }

  bold(text: string): Html {
    return new Html(`<b>${text}</b>`);
  }

  boxed(content: Html): Html {
    return new Html(`<div>${content.markup}</div>`);
  }

  parsed(json: string): unknown {
    return JSON.parse(json);
  }

  /** Breaks its declaration, as a database driver might. */
  notReallyInt(value: string): int {
    return value as unknown as int;
  }

  /** @deprecated Use `bold`. */
  strong(text: string): string {
    return text;
  }

  async later(value: string, millis: int): Promise<string> {
    await pause(millis);
    return value;
  }

  async failLater(message: string): Promise<string> {
    await pause();
    throw new Error(message);
  }

  never(): Promise<string> {
    return new Promise(() => undefined);
  }

  async atOnce(): Promise<int> {
    return 1;
  }

  /** Does not await its block. */
  twice(block: Substitution): void {
    void block.substitute();
    void block.substitute();
  }

  async together(block: Substitution): Promise<void> {
    await Promise.all([block.substitute(), block.substitute()]);
  }

  async captured(block: Substitution): Promise<Html> {
    return block.capture();
  }

  async swallow(block: Substitution): Promise<void> {
    try {
      await block.substitute();
    } catch {
      // Whatever happened, carry on.
    }
  }

  forever(block: Substitution): void {
    for (;;) void block.substitute();
  }
}
