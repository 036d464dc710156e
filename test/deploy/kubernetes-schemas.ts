// Kubernetes' own schemas, as kubernetes-models has them. They allow unknown fields, so each is closed as it is loaded.
import { createRequire } from 'node:module';

const load = createRequire(__filename);

const MODULES = {
  'monitoring.coreos.com/v1': '@kubernetes-models/prometheus-operator/monitoring.coreos.com/v1',
};

function closed(schema) {
  if (schema === null || typeof schema !== 'object') return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const parts = Object.fromEntries(Object.entries(schema).map(([name, part]) => [name, closed(part)]));
  return schema.type === 'object' && schema.properties ? { additionalProperties: false, ...parts } : parts;
}

const registry = load('@kubernetes-models/validate');
const { register } = registry;
registry.register = (id: string, schema: unknown) => register(id, closed(schema));

/** Throws if the object breaks its kind's schema, or has a field that the schema lacks. */
export function validate(object) {
  const { apiVersion, kind } = object;
  const Model = load(`${MODULES[apiVersion] ?? `kubernetes-models/${apiVersion}`}/${kind}`)[kind];
  new Model(object).validate();
}
