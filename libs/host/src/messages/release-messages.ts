import { COMPILED_MESSAGES_FOLDER, type Message, fallbackTags } from '@samovar/runtime';
import { type Release, contentOf } from '@samovar/release';
import { LRUCache } from 'lru-cache';

/** A message, and the tag of the language in which it is written. */
export interface Translation {
  readonly tag: string;
  readonly message: Message;
}

/** Visitors can choose a page's locale, so only this many are remembered. */
const MOST_LOCALES = 500;

/** A file is the same object in every release that shares it, so each is parsed once. */
const parsed = new WeakMap<Uint8Array, ReadonlyMap<string, Message>>();

/** The compiled messages of one release. A language is parsed when a page first needs it. */
export class ReleaseMessages {
  /** The tags of the languages, the site's default first. */
  readonly tags: readonly string[];
  private readonly searchOrders = new LRUCache<string, readonly string[]>({ max: MOST_LOCALES });

  constructor(
    private readonly release: Release,
    readonly defaultTag: string,
  ) {
    const tags = [...release.manifest.files.keys()]
      .filter((file) => file.startsWith(COMPILED_MESSAGES_FOLDER))
      .map((file) => file.slice(COMPILED_MESSAGES_FOLDER.length, -'.json'.length))
      .sort();
    this.tags = [...new Set([...matchingTags(defaultTag, tags), ...tags])];
  }

  /** Looks in the locale's region, then its language, then the site's default, and then anywhere. */
  find(key: string, tag: string): Translation | undefined {
    let order = this.searchOrders.get(tag);
    if (!order)
      this.searchOrders.set(tag, (order = [...new Set([...matchingTags(tag, this.tags), ...this.tags])]));
    for (const candidate of order) {
      const message = this.messagesOf(candidate).get(key);
      if (message) return { tag: candidate, message };
    }
    return undefined;
  }

  private messagesOf(tag: string): ReadonlyMap<string, Message> {
    const entry = this.release.manifest.files.get(`${COMPILED_MESSAGES_FOLDER}${tag}.json`)!;
    const bytes = this.release.artifacts.get(entry.hash)!;
    let messages = parsed.get(bytes);
    if (!messages) {
      messages = new Map(JSON.parse(contentOf(this.release, entry).toString()) as [string, Message][]);
      parsed.set(bytes, messages);
    }
    return messages;
  }
}

/** Those of `available` that suit a reader of `tag`, the best first. Another region of the language comes last. */
export function matchingTags(tag: string, available: readonly string[]): string[] {
  const fallbacks = fallbackTags(tag);
  const language = fallbacks.at(-1)!;
  const sameLanguage = available.filter((each) => each.startsWith(`${language}-`));
  return [...new Set([...fallbacks.filter((each) => available.includes(each)), ...sameLanguage])];
}
