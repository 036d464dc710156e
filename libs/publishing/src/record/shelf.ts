import type { Edition } from '@samovar/compile-service';

/** The releases that are kept, each with its sources. One caller at a time may change it. */
export interface Shelf {
  /** The most lately put comes last. */
  readonly ids: readonly string[];
  put(edition: Edition): Promise<void>;
  /**
   * @param id one of `ids`
   * @param known editions in memory, with which it shares what it can
   */
  get(id: string, known: readonly Edition[]): Promise<Edition>;
  retain(ids: ReadonlySet<string>): Promise<void>;
}

export class MemoryShelf implements Shelf {
  private readonly editions = new Map<string, Edition>();

  get ids(): string[] {
    return [...this.editions.keys()];
  }

  async put(edition: Edition): Promise<void> {
    this.editions.delete(edition.release.id);
    this.editions.set(edition.release.id, edition);
  }

  async get(id: string): Promise<Edition> {
    return this.editions.get(id)!;
  }

  async retain(ids: ReadonlySet<string>): Promise<void> {
    for (const id of this.ids) if (!ids.has(id)) this.editions.delete(id);
  }
}
