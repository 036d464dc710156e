export { Front } from './front/front';
export type { LocalCode } from './front/pools';
