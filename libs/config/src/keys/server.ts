import { key } from '../schema/key';

export const serverKeys = {
  'server.port': key.port({ default: 8080, description: 'The HTTP port; 0 picks a free one.' }),
  'server.host': key.string({ default: '127.0.0.1', description: 'The address to listen on.' }),
  'server.opsPort': key.port({ description: 'The port of `/healthz`, `/readyz` and `/metrics`.' }),
  'server.data': key.path({ description: "The folder for state. If unset, the site's `.samovar`." }),
};
