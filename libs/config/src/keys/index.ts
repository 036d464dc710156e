import { assetKeys } from './assets';
import { clusterKeys } from './cluster';
import { componentKeys } from './components';
import { consoleKeys } from './console';
import { edgeKeys } from './edge';
import { functionKeys } from './functions';
import { limitKeys } from './limits';
import { loadingKeys } from './loading';
import { loggingKeys } from './logging';
import { releaseKeys } from './releases';
import { requestKeys } from './requests';
import { serverKeys } from './server';
import { sessionKeys } from './sessions';
import { stagingKeys } from './staging';
import { templateKeys } from './templates';
import { toolKeys } from './tools';

/** Every key, under its heading on the reference page. */
export const KEY_AREAS = {
  Templates: templateKeys,
  'Static and readable files': assetKeys,
  'Applications and plugins': componentKeys,
  'Standard functions': functionKeys,
  Requests: requestKeys,
  Sessions: sessionKeys,
  Limits: limitKeys,
  Servers: serverKeys,
  Logging: loggingKeys,
  Releases: releaseKeys,
  Cluster: clusterKeys,
  Staging: stagingKeys,
  Edges: edgeKeys,
  Console: consoleKeys,
  'Other commands': toolKeys,
  'Loading the configuration': loadingKeys,
};
