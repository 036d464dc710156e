export { serveLanguage } from './server';
