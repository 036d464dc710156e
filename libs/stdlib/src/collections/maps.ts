import { type Budget, mapPut } from '@samovar/runtime';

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

/** The entries whose keys are strings, and so can be paths. */
export function* pathsOf(map: PropertyMap, budget: Budget): Generator<[string, unknown]> {
  for (const [key, value] of map) {
    budget.tick();
    if (typeof key === 'string') yield [key, value];
  }
}
