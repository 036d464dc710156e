const { typeText } = require('@samovar/runtime');
const { builtinDeclarations } = require('@samovar/signatures');

/** Each built-in function, type and member that a template may use, with its signature. */
function readTemplateLibrary() {
  const { applications, types } = builtinDeclarations();
  return [
    ...applications.flatMap(({ name, functions }) => functions.map((each) => `${name}.${signatureOf(each)}`)),
    ...types.flatMap(describeType),
  ];
}

function describeType(type) {
  const { name, supertypes = [], constants = [] } = type;
  const members = (...kinds) =>
    kinds.flatMap((kind) => type[kind] ?? []).map((each) => `${name}.${signatureOf(each)}`);
  return [
    name,
    ...supertypes.map((supertype) => `${name} extends ${typeText(supertype)}`),
    ...constants.map((constant) => `static ${name}.${constant.name}`),
    ...members('properties', 'methods'),
    ...members('staticProperties', 'staticMethods').map((line) => `static ${line}`),
  ];
}

function signatureOf({ name, type, parameters, varargs, block, returns }) {
  if (!parameters) return `${name}: ${typeText(type)}`;
  const list = parameters.map((parameter) => typeText(parameter.type)).join(', ');
  return `${name}(${list}${varargs ? '...' : ''})${block ? ' { ... }' : ''}: ${typeText(returns)}`;
}

module.exports = { readTemplateLibrary };
