export { Edge, type EdgeOptions } from './pages/edge';
export { PageMetrics } from './pages/metrics';
export { answerWithoutRelease } from './pages/no-release';
export { Pages, type ReleaseHandler, type SiteOptions } from './pages/pages';
export { page, send, sendText } from './responses';
export type { ConnectionHandle } from './server/connection-handle';
export { HttpServer } from './server/http-server';
export { Startup } from './startup/startup';
export { StartupPages } from './startup/startup-pages';
