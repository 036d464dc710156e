export { SqlPlugin } from './plugin';
