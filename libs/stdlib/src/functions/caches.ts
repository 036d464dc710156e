import { type Block, Fault, type Text, isDate } from '@samovar/runtime';
import type { double } from '@samovar/sdk';
import { BuiltIns } from '../built-ins';

/** The text of an object that has no `toString` of its own. */
const ANONYMOUS_OBJECT = '[object Object]';

/**
 * Values kept between requests. Each process has its own, and drops the least recently used when
 * it is full, so be ready for a miss at any time.
 * @application ObjectCacheApplication
 */
export class ObjectCacheFunctions extends BuiltIns {
  /** Keeps a value under a key. It is shared, not copied. Null fails. */
  putCachedObject(key: string, value: unknown): void {
    if (value == null) throw new Fault('null cannot be cached; use deleteCachedObject');
    this.environment.objects.put(this.scanned(key), value, this.budget);
  }

  /** The value kept under a key, or null. */
  getCachedObject(key: string): unknown {
    return this.environment.objects.get(this.scanned(key));
  }

  /** Drops a key, and gives the value that it had, or null. */
  deleteCachedObject(key: string): unknown {
    return this.environment.objects.delete(this.scanned(key));
  }
}

/**
 * Parts of pages kept between requests.
 * @application FragmentCacheApplication
 */
export class FragmentCacheFunctions extends BuiltIns {
  /**
   * Prints the block, and for `ttl` seconds prints the same again without running it:
   * `cache('menu:' & language, 60) { ... }`. Put in the key everything that the output depends on,
   * such as the visitor or the locale. Each block has its own keys, and each release starts empty.
   * Only output is kept, not assignments, formats or headers. Requests that miss together share one run.
   * @followsBlock
   */
  cache(key: unknown, ttl: double, block: Block): void | Promise<void> {
    if (!(ttl > 0)) return block.substitute();
    const { render } = this;
    const fragment = this.environment.fragments.fetch({
      render,
      block,
      key: `${block.getIdentifier()} ${this.keyText(key)}`,
      ttlMillis: Math.min(Math.ceil(ttl * 1000), Number.MAX_SAFE_INTEGER),
    });
    const print = (text: Text): void => render.out.print(text);
    return fragment instanceof Promise ? fragment.then(print) : print(fragment);
  }

  /** Keys that differ must not meet, or one visitor would see another's fragment. */
  private keyText(key: unknown): string {
    if (typeof key === 'string') return `'${this.scanned(key)}`;
    if (Array.isArray(key)) return this.scanned(JSON.stringify(key.map((part) => this.keyText(part))));
    if (isDate(key)) return `@${key.getTime()}`;
    const text = this.render.plainText(key);
    if (text.includes(ANONYMOUS_OBJECT))
      throw new Fault('this object has no text to be a cache key; use its id');
    return `=${text}`;
  }
}
