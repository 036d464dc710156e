import { assetKeys } from './assets';
import { clusterKeys } from './cluster';
import { componentKeys } from './components';
import { consoleKeys } from './console';
import { edgeKeys } from './edge';
import { limitKeys } from './limits';
import { loadingKeys } from './loading';
import { loggingKeys } from './logging';
import { requestKeys } from './requests';
import { serverKeys } from './server';
import { stagingKeys } from './staging';
import { templateKeys } from './templates';

/** Every key, under its heading on the reference page. */
export const KEY_AREAS = {
  Templates: templateKeys,
  'Static and readable files': assetKeys,
  'Applications and plugins': componentKeys,
  Requests: requestKeys,
  Limits: limitKeys,
  Servers: serverKeys,
  Logging: loggingKeys,
  Cluster: clusterKeys,
  Staging: stagingKeys,
  Edges: edgeKeys,
  Console: consoleKeys,
  'Loading the configuration': loadingKeys,
};
