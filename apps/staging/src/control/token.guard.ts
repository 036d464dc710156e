import { type ServerUnaryCall, status } from '@grpc/grpc-js';
import { type CanActivate, type ExecutionContext, Injectable, createParamDecorator } from '@nestjs/common';
import { RpcException } from '@nestjs/microservices';
import {
  AccessControl,
  AuditService,
  type Operator,
  bearerTokenOf,
  hasRequiredRole,
} from '@samovar/publishing';

type Call = ServerUnaryCall<unknown, unknown>;

const callers = new WeakMap<Call, Operator>();

/** Injects the name of the operator whom `TokenGuard` authenticated. */
export const OperatorName = createParamDecorator((_data, context) => callers.get(callOf(context))!.name);

/** Authenticates a gRPC call by its bearer token, and enforces the role that the method declares. */
@Injectable()
export class TokenGuard implements CanActivate {
  constructor(
    private readonly audit: AuditService,
    private readonly access: AccessControl,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const [call, method] = [callOf(context), context.getHandler()];
    const operator = await this.authenticate(call, method.name);
    if (!hasRequiredRole(operator, context)) {
      const detail = `${operator.name} is a viewer, and may not ${method.name}`;
      await this.audit.record({ operator: operator.name, action: method.name, outcome: 'denied', detail });
      throw new RpcException({
        code: status.PERMISSION_DENIED,
        message: `${detail}. Use a publisher's token.`,
      });
    }
    callers.set(call, operator);
    return true;
  }

  private async authenticate(call: Call, action: string): Promise<Operator> {
    const token = bearerTokenOf(call.metadata.get('authorization')[0]?.toString());
    const address = addressOf(call);
    const operator = token && this.access.authenticate(token, address);
    if (operator) return operator;
    if (token) await this.audit.recordWrongSecret(action, address);
    throw new RpcException({ code: status.UNAUTHENTICATED, message: this.failureMessage(token) });
  }

  private failureMessage(token: string | undefined): string {
    if (!this.access.hasTokens)
      return 'staging has no token, so it accepts none. Start it with SAMOVAR_TOKEN set.';
    return `${token ? 'the token is wrong' : 'staging needs a token'}. Set SAMOVAR_TOKEN to one that staging knows.`;
  }
}

/** Nest gives a gRPC handler the request, the metadata and the call, or else a streaming call and its callback. */
function callOf(context: ExecutionContext): Call {
  return context.getArgByIndex(2) ?? context.getArgByIndex(0);
}

function addressOf(call: Call): string {
  return call.getPeer().replace(/:\d+$/, '');
}
