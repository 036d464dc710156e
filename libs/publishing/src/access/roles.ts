import type { ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Operator, Role } from './operator';

/** Declares the role that a console route or a gRPC method needs. */
export const RequiresRole = Reflector.createDecorator<Role>();

const reflector = new Reflector();

/** Whether an operator may call a route. One that declares no role needs a publisher, so an omission is safe. */
export function hasRequiredRole(operator: Operator, route: ExecutionContext): boolean {
  return operator.role === 'publisher' || reflector.get(RequiresRole, route.getHandler()) === 'viewer';
}
