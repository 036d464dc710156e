import { type Release, contentOf } from '@samovar/release';
import { setFlagsFromString } from 'node:v8';

let isEconomising = false;

/**
 * Has V8 favour memory over speed once a release has more code than may stay resident. Otherwise the heap grows
 * to several times its live size before dropped templates are collected, and unoptimised machine code doubles
 * the size of those that stay. The hottest code is still optimised.
 */
export function fitHeapTo(release: Release, maxResidentCode: number): void {
  if (isEconomising) return;
  let size = 0;
  for (const entry of release.manifest.templates.values()) size += contentOf(release, entry).length;
  if (size <= maxResidentCode) return;
  isEconomising = true;
  setFlagsFromString('--heap-growing-percent=20');
  setFlagsFromString('--no-sparkplug');
}
