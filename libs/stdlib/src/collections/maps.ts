import { type Budget, mapPut } from '@samovar/runtime';
import { indexOf } from '../text/search';

/**
 * A map whose keys are paths, such as `db.host`.
 * @teaName org.teatrove.trove.util.PropertyMap
 */
export class PropertyMap extends Map<unknown, unknown> {
  /** What stands between the segments of a path. */
  readonly separator: string;

  constructor(separator: string) {
    super();
    this.separator = separator;
  }
}

export function putAll(target: Map<unknown, unknown>, source: Map<unknown, unknown>, budget: Budget): void {
  for (const [key, value] of source) {
    budget.tick();
    mapPut(target, key, value, budget);
  }
}

/** A new map of the keys under `prefix`, without it. */
export function subMapOf(map: PropertyMap, prefix: string, budget: Budget): PropertyMap {
  const start = prefix + map.separator;
  const found = new PropertyMap(map.separator);
  for (const [path, value] of pathsOf(map, budget)) {
    budget.charge(start.length);
    if (path.startsWith(start)) found.set(path.slice(start.length), value);
  }
  return found;
}

/** The first segments of the keys that have more than one. */
export function segmentsOf(map: PropertyMap, budget: Budget): Set<string> {
  const segments = new Set<string>();
  for (const [path] of pathsOf(map, budget)) {
    const end = indexOf(path, map.separator, 0, budget);
    if (end >= 0) segments.add(path.slice(0, end));
  }
  return segments;
}

/** The entries whose keys are strings, and so can be paths. */
function* pathsOf(map: PropertyMap, budget: Budget): Generator<[string, unknown]> {
  for (const [key, value] of map) {
    budget.tick();
    if (typeof key === 'string') yield [key, value];
  }
}
