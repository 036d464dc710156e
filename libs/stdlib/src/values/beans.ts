import { Fault, type Render } from '@samovar/runtime';
import { quote } from '../support/messages';

const MAX_PATH_LENGTH = 1000;

/**
 * Reads the properties of an object by name.
 * @teaName samovar.BeanMap
 */
export class BeanMap {
  /** @internal */
  readonly bean: unknown;
  /** @internal */
  readonly failOnNulls: boolean;

  constructor(bean: unknown, failOnNulls: boolean) {
    this.bean = bean;
    this.failOnNulls = failOnNulls;
  }
}

/** Follows a dotted path of declared properties. A null on the way gives null, unless `failOnNulls`. */
export function readPath(render: Render, bean: unknown, path: string, failOnNulls: boolean): unknown {
  if (path.length > MAX_PATH_LENGTH) throw new Fault(`${quote(path)} is too long for a path of properties`);
  let value = bean;
  for (const name of path.split('.')) {
    if (value == null && !failOnNulls) return null;
    value = render.readProperty(value, name);
  }
  return value;
}
