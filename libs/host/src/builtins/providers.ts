// The signature reader declares every export of this file to templates.

export { AssetFunctions } from './asset-functions';
export { CookieFunctions } from './cookie-functions';
export { CsrfFunctions } from './csrf-functions';
export { FileFunctions } from './file-functions';
export { HttpClientFunctions } from './http-client-functions';
export { LogFunctions } from './log-functions';
export { MessageFunctions } from './message-functions';
export { RequestFunctions } from './request-functions';
export { ResponseFunctions } from './response-functions';
export { UrlFunctions } from './url-functions';
