const { loadSync } = require('@grpc/proto-loader');

const PROTO_FILE = require.resolve('../../libs/control/proto/samovar/v1/control.proto');

/** Each method of the control API, and each field and enum value with its number. */
function readProto() {
  return Object.entries(loadSync(PROTO_FILE, { keepCase: true })).flatMap(([name, definition]) => {
    if (!definition.format) return Object.values(definition).map(describeMethod);
    const { field = [], value = [] } = definition.type;
    return [
      name,
      ...field.map(
        (each) => `${name}.${each.name} = ${each.number}: ${each.label} ${each.typeName || each.type}`,
      ),
      ...value.map((each) => `${name}.${each.name} = ${each.number}`),
    ];
  });
}

function describeMethod({ path, requestStream, requestType, responseStream, responseType }) {
  const side = (isStream, { type }) => `${isStream ? 'stream ' : ''}${type.name}`;
  return `rpc ${path}(${side(requestStream, requestType)}): ${side(responseStream, responseType)}`;
}

module.exports = { readProto };
