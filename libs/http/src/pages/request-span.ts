import type { RequestReport } from '@samovar/host';
import type { Tracer } from '@samovar/telemetry';

/** Names a request's span after what answered it. A raw path would give a name to every URL that anyone tries. */
export function describeRequest(tracer: Tracer, report: RequestReport): void {
  const { request, release, method, template, action, status, bytes, fault } = report;
  const route = action?.slice(action.indexOf(' ') + 1) ?? (template && `/${template.replaceAll('.', '/')}`);
  const hasFailed = status >= 500;
  const attributes = {
    'http.route': route ?? undefined,
    'http.response.body.size': bytes,
    'error.type': hasFailed ? String(status) : undefined,
    'samovar.release': release,
    'samovar.template': template ?? undefined,
    'samovar.request_id': request.getId(),
  };
  tracer.annotate(attributes, {
    name: route ? `${method} ${route}` : method,
    failure: hasFailed ? (fault?.message ?? '') : undefined,
  });
}
