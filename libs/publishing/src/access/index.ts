export { Access, type Admission } from './access';
export { bearerTokenOf } from './secrets';
export type { OperatorSession } from './sessions';
