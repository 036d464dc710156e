import type { Warning } from '@samovar/common';
import { distance } from 'fastest-levenshtein';
import { RETIRED_KEYS } from '../keys/retired';
import type { Properties } from '../property';
import { KEYS, findKey, toMatcher } from './catalogue';

const SECTIONS = new Set([...KEYS.keys()].map(sectionOf));
const MAX_UNKNOWN_WARNINGS = 50;
/** Finding the nearest name is slow, and a site may keep thousands of keys for its applications. */
const MAX_FOREIGN_KEYS = 500;

/**
 * Warns of retired keys, and of unknown keys that look like misspelt Samovar keys. Other keys get no warning,
 * because applications may read them.
 */
export function reviewKeys(properties: Properties): Warning[] {
  const warnings: Warning[] = [];
  const warn = (name: string, message: string): void => {
    warnings.push({ message, place: properties.get(name)?.origin });
  };
  const undeclared = new Set([...properties.keys()].filter((name) => !findKey(name)));

  for (const { names, replacement } of RETIRED_KEYS) {
    const matchers = names.map(toMatcher);
    const found = [...undeclared].filter((name) => matchers.some((matcher) => matcher.test(name)));
    if (found[0] === undefined) continue;
    const verb = found.length === 1 ? 'is' : 'are';
    warn(found[0], `${found.join(', ')} ${verb} ignored. ${replacement.replaceAll('`', '')}`);
    for (const name of found) undeclared.delete(name);
  }

  let foreignKeys = 0;
  for (const name of undeclared) {
    if (warnings.length >= MAX_UNKNOWN_WARNINGS) break;
    // `plugins = { ... }` gives the section's own name an empty value.
    if (properties.get(name)?.value === '' || (!name.includes('.') && name.length < 8)) continue;
    const inOurSection = SECTIONS.has(sectionOf(name));
    if (!inOurSection && ++foreignKeys > MAX_FOREIGN_KEYS) continue;
    const nearest = nearestKey(name);
    if (inOurSection || (nearest.distance <= 2 && name.length >= 8)) {
      warn(name, `unknown key ${name}; did you mean ${nearest.name}?`);
    }
  }
  return warnings;
}

function nearestKey(name: string): { name: string; distance: number } {
  const segments = name.split('.');
  let nearest = { name, distance: Infinity };
  for (const pattern of KEYS.keys()) {
    const candidate = fillWildcards(pattern, segments);
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < nearest.distance) nearest = { name: candidate, distance: edits };
  }
  return nearest;
}

function fillWildcards(pattern: string, segments: readonly string[]): string {
  const fill = (part: string, index: number): string => {
    if (part === '**') return segments.slice(Math.min(index, segments.length - 1)).join('.');
    return part === '*' ? (segments[index] ?? 'NAME') : part;
  };
  return pattern.split('.').map(fill).join('.');
}

function sectionOf(name: string): string {
  return name.split('.', 1)[0] as string;
}
