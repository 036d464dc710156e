import { key } from '../schema/key';

export const stagingKeys = {
  'staging.grpc.port': key.port({ default: 50051, description: "The port of staging's control API." }),
  'staging.address': key.string({
    default: '127.0.0.1:50051',
    description: 'Where `publish` and its kin find staging.',
  }),
  'staging.token': key.string({
    secret: true,
    env: 'SAMOVAR_TOKEN',
    description: 'The token of the control API.',
  }),
  'serve.watch': key.boolean({ default: false, description: 'Recompiles and reloads on every change.' }),
};
