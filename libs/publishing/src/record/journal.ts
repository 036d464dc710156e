/** Entries in the order they were added. None is ever changed, but old ones may be removed. */
export interface Journal<Entry> {
  readonly entries: readonly Entry[];
  /** If it rejects, the entry has not been added, unless a successor took the record over at that moment. */
  append(entry: Entry): Promise<void>;
  /** Removes the entries that fail the test. If it rejects, none has been removed. */
  retain(keeps: (entry: Entry) => boolean): Promise<void>;
}

export class MemoryJournal<Entry> implements Journal<Entry> {
  entries: Entry[] = [];

  async append(entry: Entry): Promise<void> {
    this.entries.push(entry);
  }

  async retain(keeps: (entry: Entry) => boolean): Promise<void> {
    this.entries = this.entries.filter(keeps);
  }
}
