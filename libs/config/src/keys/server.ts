import { key } from '../schema/key';

export const serverKeys = {
  'server.port': key.port({ default: 8080, description: 'The HTTP port; 0 picks a free one.' }),
  'server.host': key.string({ default: '127.0.0.1', description: 'The address to listen on.' }),
  'server.opsPort': key.port({ description: 'The port of `/healthz`, `/readyz` and `/metrics`.' }),
  'server.opsHost': key.string({ description: "The address of that port, if not the visitors' one." }),
  'server.maxHeaderSize': key.size({
    default: '16kB',
    description: "The most that a request's URL and headers may take. More gets a 431.",
  }),
  'server.headersTimeout': key.duration({
    default: '30s',
    description: 'How long they may take to arrive. Longer gets a 408.',
  }),
  'server.keepAliveTimeout': key.duration({
    default: '75s',
    description: "How long an idle connection stays open. Keep it above the load balancer's own.",
  }),
  'server.drainDelay': key.duration({
    default: '0s',
    description:
      'How long a server that is told to stop still takes new connections, while `/readyz` already fails.',
  }),
  'server.drainTimeout': key.duration({
    default: '30s',
    description: 'How long it then waits for requests to finish before it cuts them off.',
  }),
  'server.etag': key.boolean({
    default: false,
    description: 'Gives each page an ETag from its content, so that a visitor who has it gets a 304.',
  }),
  'server.compress': key.boolean({
    default: false,
    description:
      'Compresses pages of 1 kB or more with Brotli or gzip. Static files are compressed in any case.',
  }),
  'server.data': key.path({ description: "The folder for state. If unset, the site's `.samovar`." }),
};
