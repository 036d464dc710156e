export { Access, type Admission } from './access';
export type { OperatorSession } from './sessions';
