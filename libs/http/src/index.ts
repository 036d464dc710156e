export { Edge, type EdgeOptions } from './pages/edge';
export { PageMetrics } from './pages/metrics';
export { Pages } from './pages/pages';
export { page, send, sendText } from './responses';
export { HttpServer } from './server/http-server';
export { Startup } from './startup/startup';
export { StartupPages } from './startup/startup-pages';
