export { type RunningEdge, startEdge } from './start';
