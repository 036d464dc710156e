import type { Html, double, int } from 'samovar';

export interface Goal {
  kind: 'goal';
  player: string;
  minute: int;
  detail: { foot: string };
}
export interface Card {
  kind: 'yellow' | 'red';
  player: string;
  minute: int;
  detail: string;
}
export interface Swap {
  kind: 'swap';
  player: string;
  replaces: string;
  detail: int;
}
export type Event = Goal | Card | Swap;
export type Timed = Extract<Event, { minute: int }>;

export enum Shape {
  Round = 'round',
  Square = 'square',
}
export type Tile = { shape: Shape.Round; radius: int } | { shape: Shape.Square; side: int };
export type Reply = { status: 200; text: string } | { status: 404; path: string };
export type Result<T> = { ok: true; value: T } | { ok: false; reason: string };
export type Fetched = { error: null; data: Story } | { error: { message: string }; data: null };

export type Status = 'draft' | 'live';
export interface Story {
  title: string;
  status: Status;
  stars: 1 | 2 | 3;
  image?: { url: string; credit: { name: string } | null };
  tags: string[] | null;
  next?: Story;
}
export type Image = NonNullable<Story['image']>;
export type Headline = Pick<Story, 'title'>;
export type Stories = Story[];

export interface Options {
  order: 'new' | 'old';
  limit?: int;
  ratio?: double;
  shape?: Shape;
  note?: Html;
  range?: { from: int; to: int | null };
  labels?: Record<string, string>;
}

export interface Priced {
  pence: int;
}
export class Money implements Priced {
  pence: int = 250;
  toString(): string {
    return '£2.50';
  }
}
export class Failure extends Error {}

export class Page<T> {
  constructor(
    readonly items: T[],
    readonly last: T | null,
  ) {}
}

const PLAIN: Story = { title: 'Plain', status: 'draft', stars: 1, tags: null };
const FULL: Story = {
  title: 'Full',
  status: 'live',
  stars: 3,
  image: { url: '/a.png', credit: { name: 'Ada' } },
  tags: ['tea'],
  next: PLAIN,
};

export class News {
  events(): Event[] {
    return [
      { kind: 'goal', player: 'A', minute: 9, detail: { foot: 'left' } },
      { kind: 'red', player: 'B', minute: 40, detail: 'foul' },
      { kind: 'swap', player: 'C', replaces: 'D', detail: 7 },
    ];
  }
  tiles(): Tile[] {
    return [
      { shape: Shape.Round, radius: 1 },
      { shape: Shape.Square, side: 2 },
    ];
  }
  reply(): Reply {
    return { status: 404, path: '/x' };
  }
  load(): Result<Story> {
    return { ok: true, value: FULL };
  }
  fetched(): Fetched {
    return { error: null, data: FULL };
  }
  width(): 'auto' | int {
    return 4;
  }
  byline(): string | Story {
    return FULL;
  }

  story(): Story {
    return FULL;
  }
  stories(): Story[] {
    return [FULL, PLAIN];
  }
  lookUp(title: string): Story | undefined {
    return this.stories().find((story) => story.title === title);
  }
  slots(): (Story | null)[] {
    return [null, FULL];
  }
  stray(): Story {
    return { ...FULL, status: 'archived' as Status };
  }
  byTitle(): Map<string, Story> {
    return new Map([['Full', FULL]]);
  }
  counts(): Record<Status, int> {
    return { draft: 1, live: 2 };
  }
  row() {
    return { title: 'Row', id: 3 };
  }
  notFound(): never {
    throw new Error('not found');
  }

  label(key: 'home' | 'search'): string {
    return key;
  }
  labels(keys: ('home' | 'search')[]): string {
    return keys.join('+');
  }
  icon(name: 'up'): string;
  icon(name: 'down'): string;
  icon(name: string): string {
    return name;
  }
  open(name: 'known' | (string & {})): string {
    return name;
  }
  scorer(goal: Goal): string {
    return goal.player;
  }
  minuteOf(event: Timed): int {
    return event.minute;
  }

  first<T>(items: readonly T[]): T {
    return items[0]!;
  }
  async firstOrNull<T>(items: T[]): Promise<T | null> {
    return items[0] ?? null;
  }
  longest<T extends Headline>(items: T[]): T {
    return items.toSorted((a, b) => b.title.length - a.title.length)[0]!;
  }
  paginate<T>(items: T[]): Page<T> {
    return new Page(items, items.at(-1) ?? null);
  }
  halves<T>(items: T[]) {
    return { head: items[0]!, rest: { items: items.slice(1) } };
  }
  shapes(): Shape[] {
    return [Shape.Square];
  }
  tuple(): [string, Story, double, boolean, Shape] {
    return ['k', FULL, 3, false, Shape.Round];
  }

  list(options: Options): string {
    return JSON.stringify(options, (_key, value) => (value?.__html ? String(value) : value));
  }
  log(events: Event[]): string {
    return events.map(({ kind }) => kind).join();
  }

  price(): Priced {
    return new Money();
  }
  failure(): Failure {
    return new Failure('late');
  }
}
