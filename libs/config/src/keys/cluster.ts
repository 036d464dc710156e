import { key } from '../schema/key';

export const clusterKeys = {
  'cluster.name': key.string({
    default: 'Unnamed_Cluster',
    description: 'Clusters with different names share one Redis without meeting.',
  }),
  'cluster.privateKey': key.path({ description: 'The key with which staging signs.' }),
  'cluster.publicKeys': key.paths({ description: 'The keys whose signatures an edge accepts.' }),
  'cluster.heartbeat': key.duration({
    default: '1s',
    description:
      'How often an edge reports and reads the committed state, and staging renews its lease and checks Redis.',
  }),
  'cluster.timeout': key.duration({
    default: '5s',
    description:
      'How long a connection or an edge may stay silent before it counts as lost. Keep it above three heartbeats.',
  }),
  'cluster.deadline': key.duration({
    default: '5s',
    description: 'How long a publish waits for edges to accept, and then to switch.',
  }),
  'cluster.initTimeout': key.duration({
    default: '2m',
    description:
      'How long the applications that a release carries may take to start on an edge. A publish waits for that.',
  }),
  'cluster.forgetAfter': key.duration({
    default: '5m',
    description: 'How long a silent edge stays in `samovar status`.',
  }),
  'cluster.retention': key.integer({
    default: 20,
    min: 2,
    description: "How many of the latest releases staging's data folder keeps, and Redis at most.",
  }),
  'cluster.requireConfirmation': key.boolean({
    default: false,
    description:
      'An edge that starts serves nothing from Redis until staging has confirmed which activation is the latest.',
  }),
  'cluster.redis.url': key.string({
    description:
      'The Redis that carries releases and sessions: `redis://`, `rediss://` for TLS, or `redis+sentinel://HOST:PORT,HOST:PORT/MASTER`.',
  }),
  'cluster.redis.password': key.string({
    secret: true,
    env: 'SAMOVAR_REDIS_PASSWORD',
    description: "Redis's password, if the URL has none.",
  }),
  'cluster.redis.sentinelPassword': key.string({
    secret: true,
    env: 'SAMOVAR_SENTINEL_PASSWORD',
    description: "The Sentinels' own password.",
  }),
  'cluster.redis.tls.ca': key.path({
    description: "The authority that signed Redis's certificate, if the system does not trust it.",
  }),
  'cluster.redis.tls.serverNames': key.list({
    description:
      "Names that a Redis reached by its IP address may have in its certificate, besides the Sentinels' own.",
  }),
  'cluster.redis.tls.certificate': key.path({
    description: 'A certificate to show Redis, if it asks for one.',
  }),
  'cluster.redis.tls.key': key.path({ description: "That certificate's private key." }),
};
