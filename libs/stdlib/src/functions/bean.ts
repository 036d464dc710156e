import { BuiltIns } from '../built-ins';
import { BeanMap, readPath } from '../values/beans';

/**
 * Properties whose names are known only when the page runs.
 * @application BeanApplication
 */
export class BeanFunctions extends BuiltIns {
  /**
   * A view of an object's declared properties: `getBeanMap(player)['team.name']`. A null on the
   * way gives null or, with `failOnNulls`, fails.
   */
  getBeanMap(bean: unknown, failOnNulls: boolean = false): BeanMap {
    return new BeanMap(bean, failOnNulls);
  }
}

/** @membersOf samovar.BeanMap */
export class BeanMapMembers extends BuiltIns {
  /** The value of a property, or of a dotted path of them. An unknown property fails. */
  get(map: BeanMap, path: string): unknown {
    return readPath(this.render, map.bean, path, map.failOnNulls);
  }
}
