export { ReservedPort } from './reserved-port';
export { SingleProcess } from './single-process';
export type { Supervisor } from './supervisor';
export type { WorkerConfig } from './worker-config';
export { WorkerPool } from './worker-pool';
