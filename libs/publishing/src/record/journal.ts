/** Entries in the order they were added. None is ever changed. */
export interface Journal<Entry> {
  readonly entries: readonly Entry[];
  /** If it rejects, the entry has not been added. */
  append(entry: Entry): Promise<void>;
}

export class MemoryJournal<Entry> implements Journal<Entry> {
  readonly entries: Entry[] = [];

  async append(entry: Entry): Promise<void> {
    this.entries.push(entry);
  }
}
