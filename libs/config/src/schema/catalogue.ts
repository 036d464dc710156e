import { KEY_AREAS } from '../keys';
import type { Key } from './key';

export interface KeyMatch {
  /** The name under which the key is declared. */
  readonly pattern: string;
  readonly key: Key<unknown>;
  /** What the pattern's wildcards matched, joined by dots. */
  readonly wildcards?: string;
}

export const KEYS: ReadonlyMap<string, Key<unknown>> = new Map(
  Object.values(KEY_AREAS).flatMap((area) => Object.entries<Key<unknown>>(area)),
);

const PATTERNS = [...KEYS]
  .filter(([pattern]) => pattern.includes('*'))
  .map(([pattern, key]) => ({ pattern, key, matcher: toMatcher(pattern) }));

/** The declaration of a key. An exact name wins, then the first pattern. */
export function findKey(name: string): KeyMatch | undefined {
  const exact = KEYS.get(name);
  if (exact && !name.includes('*')) return { pattern: name, key: exact };
  for (const { pattern, key, matcher } of PATTERNS) {
    const match = matcher.exec(name);
    if (match) return { pattern, key, wildcards: match.slice(1).join('.') };
  }
  return undefined;
}

export function toMatcher(pattern: string): RegExp {
  const segments = pattern.split('.').map((segment) => {
    if (segment === '**') return '(.+)';
    return segment === '*' ? '([^.]+)' : segment;
  });
  return new RegExp(`^${segments.join('\\.')}$`, 's');
}
