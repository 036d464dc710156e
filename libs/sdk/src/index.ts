export type {
  AdminApp,
  AdminLinks,
  Application,
  ApplicationConfig,
  Context,
  ContextConfig,
} from './application';
export type { ComponentConfig, Plugin, PluginConfig, PluginContext } from './component';
export type { ReleaseFiles } from './files';
export { Html } from './html';
export type { Log, LogFields } from './log';
export type { double, float, int, long } from './numbers';
export type { PropertyMap } from './properties';
export type { ApplicationRequest, RequestCookie, UploadedFile } from './request';
export type { ApplicationResponse, CookieOptions } from './response';
export type { Action, ActionOptions, ActionRequest, Answer, Filter, FilterOptions, Routes } from './routes';
export type { Session } from './session';
export type { SessionStore } from './session-store';
export type { Substitution } from './substitution';
export type { TemplateSource, TemplateSourceConfig } from './template-source';
export type { Sql, SqlStatements } from './sql';
