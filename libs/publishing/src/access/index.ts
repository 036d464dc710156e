export { AccessControl, type LoginResult } from './access-control';
export type { Operator, Role } from './operator';
export { OperatorWatcher } from './operator-watcher';
export { RequiresRole, hasRequiredRole } from './roles';
export { bearerTokenOf } from './secrets';
export type { OperatorSession } from './sessions';
