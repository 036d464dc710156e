export { Front } from './front/front';
