import { key } from '../schema/key';

export const clusterKeys = {
  'cluster.name': key.string({
    default: 'Unnamed_Cluster',
    description: 'Clusters with different names share one Redis without meeting.',
  }),
  'cluster.redis.url': key.string({ description: 'The Redis that carries releases and sessions.' }),
  'cluster.privateKey': key.path({ description: 'The key with which staging signs.' }),
  'cluster.publicKeys': key.paths({ description: 'The keys whose signatures an edge accepts.' }),
};
