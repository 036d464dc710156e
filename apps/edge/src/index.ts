export type { LocalCode } from '@samovar/supervisor';
export { type RunningEdge, startEdge } from './start';
