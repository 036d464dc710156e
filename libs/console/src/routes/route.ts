import { Reflector } from '@nestjs/core';
import type { ConsoleRequest } from '../request';

export interface RouteOptions {
  /** A GET route also answers HEAD. */
  readonly method: 'GET' | 'POST';
  /** The exact paths that the route answers. */
  readonly paths: readonly string[];
  /** A further condition, for a route that depends on the query. */
  readonly when?: (request: ConsoleRequest) => boolean;
}

export const Route = Reflector.createDecorator<RouteOptions>();

/** Routes GET and HEAD requests to a controller's method, which receives a `ConsoleRequest`. */
export function Get(...paths: string[]): MethodDecorator {
  return Route({ method: 'GET', paths });
}

/** Routes POST requests to a controller's method, which receives a `FormRequest`. */
export function Post(path: string, when?: RouteOptions['when']): MethodDecorator {
  return Route({ method: 'POST', paths: [path], when });
}
