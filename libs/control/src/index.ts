export { ControlClient } from './client';
export { EXPLAINED, PACKAGE, SERVICE, SERVICE_NAME, loadDefinition } from './definition';
export type * from './generated/messages';
