export { EXPLAINED, PACKAGE, SERVICE, SERVICE_NAME, loadDefinition } from './definition';
export * from './client';
