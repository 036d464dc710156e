import type { Activation, Release } from '@samovar/release';

/** An activation together with its releases. */
export interface ClusterState {
  readonly sequence: number;
  readonly live: Release;
  readonly canary: { readonly release: Release; readonly percent: number } | null;
}

export function activationOf(cluster: string, { sequence, live, canary }: ClusterState): Activation {
  return {
    cluster,
    sequence,
    release: live.hash,
    canary: canary && { release: canary.release.hash, percent: canary.percent },
  };
}

export function releasesOf(state: ClusterState | null): Release[] {
  if (!state) return [];
  return state.canary ? [state.live, state.canary.release] : [state.live];
}
