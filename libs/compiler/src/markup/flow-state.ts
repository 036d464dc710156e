import { type Contexts, union } from './contexts';
import { type StringValue, type Variables, mergeVariables } from './strings';

/** What is known at one point of a template. It has no contexts if no path reaches that point. */
export interface State {
  contexts: Contexts;
  variables: Variables;
  /**
   * Whether another state has the same `variables` map. Most branches assign nothing, so the map is copied
   * only on a write.
   */
  isShared: boolean;
}

export function assign(state: State, slot: number, value: StringValue): void {
  if (state.isShared) state.variables = new Map(state.variables);
  state.isShared = false;
  state.variables.set(slot, value);
}

/** Makes `state` the point at which these paths meet. */
export function joinPaths(state: State, paths: readonly State[]): void {
  const live = paths.filter(({ contexts }) => contexts.length > 0);
  state.contexts = live.map(({ contexts }) => contexts).reduce(union, []);
  if (live.length > 0) state.variables = live.map(({ variables }) => variables).reduce(mergeVariables);
}
