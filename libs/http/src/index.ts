export { Edge, type EdgeOptions } from './pages/edge';
export { EdgeMetrics } from './pages/metrics';
export { page, send, sendText } from './responses';
export { HttpServer } from './server/http-server';
export { logStrayErrors } from './stray-errors';
export { Startup } from './startup/startup';
export { StartupPages } from './startup/startup-pages';
