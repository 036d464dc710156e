import { key } from '../schema/key';

export const edgeKeys = {
  'edge.workers': key.integer({ default: 1, min: 1, description: 'How many processes serve pages.' }),
  'edge.workerTimeout': key.duration({
    default: '60s',
    description: 'How long a worker may stay stuck, as in an endless loop, before it is replaced.',
  }),
  'edge.allowApplications': key.boolean({
    default: false,
    description:
      'Runs the applications that a release carries, which lets a publisher run any code on this machine.',
  }),
  'edge.name': key.string({
    description: 'What `samovar status` calls the edge. If unset, its host name and port.',
  }),
  'edge.cache': key.boolean({
    description:
      'Keeps the release in the data folder, to start from while Redis is down. If unset, on when `server.data` is set.',
  }),
};
