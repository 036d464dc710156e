export { DevServer } from './dev-server';
export { LocalEdge } from './local-edge';
