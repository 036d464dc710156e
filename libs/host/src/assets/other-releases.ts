import { asBuffer, plainAddressOf } from '@samovar/release';
import type { Asset } from '../release/contents';
import type { Route } from '../routing/router';
import type { Exchange } from '../serving/exchange';

/**
 * Looks among the other releases for a static file that this one lacks. A page from the last release, or
 * from the other side of a canary, asks for those. It gives no promise if the path cannot be such a file.
 */
export function findInOtherReleases({ services }: Exchange, route: Route): Promise<Asset | null> | undefined {
  const { findAsset, settings } = services;
  if (!findAsset || route.isFolder || route.actions.some(({ action }) => action.pattern.isLiteral)) return;
  const { path } = route.address;
  const keptMillis = settings['assets.keepRemoved'];
  const mayBeRemoved = keptMillis > 0 && /\.[^./]+$/.test(path);
  if (!mayBeRemoved && plainAddressOf(path) === null) return;
  return findAsset(path, keptMillis).then((found) => found && { ...found, bytes: asBuffer(found.bytes) });
}
