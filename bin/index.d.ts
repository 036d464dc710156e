// The types below use Node's, which a site that only links to this package would not find by itself.
/// <reference types="node" />

export { Html } from '@samovar/sdk';
export type {
  Action,
  ActionOptions,
  ActionRequest,
  AdminApp,
  AdminLinks,
  Answer,
  Application,
  ApplicationConfig,
  ApplicationRequest,
  ApplicationResponse,
  Context,
  ContextConfig,
  CookieOptions,
  Filter,
  FilterOptions,
  Log,
  Plugin,
  PluginConfig,
  PluginContext,
  PropertyMap,
  ReleaseFiles,
  RequestCookie,
  Routes,
  Session,
  Sql,
  SqlStatements,
  Substitution,
  TemplateSource,
  TemplateSourceConfig,
  UploadedFile,
  double,
  float,
  int,
  long,
} from '@samovar/sdk';

export { openSite } from '@samovar/embed';
export type { RenderOptions, RenderedPage, Site, SiteOptions } from '@samovar/embed';
