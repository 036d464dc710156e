export interface RetiredKeys {
  readonly names: readonly string[];
  /** What does their job now, as a sentence. */
  readonly replacement: string;
}

/** TeaServlet's keys that mean nothing here. A site that has any of a group gets one warning for it. */
export const RETIRED_KEYS: readonly RetiredKeys[] = [
  {
    names: ['cluster.servers', 'cluster.localNet', 'cluster.rmi.**', 'cluster.multicast.**'],
    replacement: 'Nodes meet through Redis: give `--redis URL`, or set `cluster.redis.url`.',
  },
  {
    names: ['template.precompiled.tolerance'],
    replacement: 'Content hashes decide what changed; `samovar build` precompiles.',
  },
  {
    names: ['management.**', 'stats.**', 'profiling.enabled'],
    replacement: 'Statistics are Prometheus metrics, at `/metrics` on `--ops-port`.',
  },
  {
    names: ['classdb.**', 'maxCache'],
    replacement: "The console reads types from your applications' TypeScript, and sources from the release.",
  },
  {
    names: ['notes.**'],
    replacement: 'A release carries its own note: `samovar publish --message`.',
  },
  {
    names: ['assets.factory.**', 'assets.loaders.*.factory.**'],
    replacement: 'Static files travel in the release: name their folder in `assets.path`.',
  },
];
