export { PreviewHandler } from './preview-handler';
export { WebConsole } from './web-console';
