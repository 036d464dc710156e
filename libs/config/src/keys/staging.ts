import { parseEdgeQuorum } from '../schema/edge-quorum';
import { key } from '../schema/key';
import { parseWebhookSecret, parseWebhookUrl } from '../schema/webhooks';

export const stagingKeys = {
  'staging.grpc.port': key.port({
    default: 50051,
    description: 'The port of the control API. `serve` offers that API only if this is set.',
  }),
  'staging.grpc.tls.cert': key.path({
    description: 'The certificate chain, in PEM form, that puts it under TLS.',
  }),
  'staging.grpc.tls.key': key.path({ description: "That certificate's private key." }),
  'staging.standby': key.boolean({
    default: false,
    description: 'Whether a staging that finds another one leading waits to take over, instead of exiting.',
  }),
  'staging.token': key.string({
    secret: true,
    env: 'SAMOVAR_TOKEN',
    description:
      "On staging, a token with the publisher's role. For `publish` and its kin, the token they send.",
  }),
  'staging.address': key.string({
    default: '127.0.0.1:50051',
    env: 'SAMOVAR_STAGING',
    description: 'Where `publish` and its kin find the control API.',
  }),
  'staging.tls': key.boolean({ default: false, description: 'Whether they use TLS.' }),
  'staging.tls.ca': key.path({
    description: "The authority that they trust in place of the system's. It implies TLS.",
  }),
  'staging.requireEdges': key.custom('number or percentage', parseEdgeQuorum, {
    description:
      'How many edges must accept a publish or a promotion for it to go ahead: `2`, or `50%` of those known.',
  }),
  'staging.history.maxAge': key.duration({
    description: 'How long entries stay in the history and the audit trail. If unset, for ever.',
  }),
  'staging.canary.autoRollback': key.boolean({
    default: true,
    description: 'Whether staging rolls back a canary that is clearly worse than the live release.',
  }),
  'staging.canary.judgeNotFound': key.boolean({
    default: true,
    description: 'Whether its share of 404 responses counts, besides that of errors.',
  }),
  'staging.canary.judgeLatency': key.boolean({
    default: true,
    description: 'Whether its share of slow responses counts.',
  }),
  'staging.canary.minRequests': key.integer({
    default: 20,
    description: 'How many requests a canary serves before it is judged.',
  }),
  'staging.canary.falseAlarmRate': key.number({
    default: 0.001,
    min: 1e-12,
    max: 0.5,
    description: 'The chance of ever rolling back a canary that is no worse.',
  }),
  'staging.webhooks.*.url': key.custom('URL', parseWebhookUrl, {
    secret: true,
    description: 'Where staging posts an event after each publish, promotion, rollback and refusal.',
  }),
  'staging.webhooks.*.secret': key.custom('text', parseWebhookSecret, {
    secret: true,
    description: 'What signs those events: `whsec_` and a key in base64, or any other text as it stands.',
  }),
  'staging.worker.secret': key.string({
    secret: true,
    env: 'SAMOVAR_WORKER_SECRET',
    description:
      'At least 32 characters that authenticate compile jobs. If unset, workers need the signing key instead.',
  }),
  'serve.watch': key.boolean({ default: false, description: 'Recompiles and reloads on every change.' }),
  'serve.release': key.path({
    description: 'A file from `samovar build`, to serve in place of the sources.',
  }),
};
