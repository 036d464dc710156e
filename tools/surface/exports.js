const { readFileSync } = require('node:fs');
const ts = require('typescript');
const manifest = require('../../package.json');

const TYPES_FILE = require.resolve('../../bin/index.d.ts');
const PUBLIC_NAMES = new Set(readFileSync(TYPES_FILE, 'utf8').match(/\w+(?=,| })/g));

/** The package's entry points, its values, and its types with their members. */
function readExports() {
  const program = ts.createProgram([TYPES_FILE], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(TYPES_FILE)));
  return [
    ...Object.keys(manifest.exports).map((entry) => `entry ${entry}`),
    ...Object.keys(manifest.bin).map((command) => `bin ${command}`),
    ...Object.keys(require('../../bin')).map((name) => `value ${name}`),
    ...exported.flatMap((alias) => describeExport(checker, alias.name, checker.getAliasedSymbol(alias))),
  ];
}

function describeExport(checker, name, symbol) {
  const lines = [];
  if (symbol.flags & ts.SymbolFlags.Type)
    lines.push(`type ${name}`, ...describeType(checker, name, checker.getDeclaredTypeOfSymbol(symbol)));
  if (symbol.flags & ts.SymbolFlags.Value)
    lines.push(...describeType(checker, `typeof ${name}`, checker.getTypeOfSymbol(symbol)));
  return lines;
}

/** A type of our own that has no public name is described under the path that leads to it. */
function describeType(checker, path, type, outer = []) {
  if (type.isUnion()) return type.types.flatMap((each) => describeUse(checker, path, each, outer));
  const members = checker.getPropertiesOfType(type).filter(isOurPublicMember);
  const inner = [...outer, type];
  return [
    ...type.getCallSignatures().flatMap((call) => describeCall(checker, path, call, inner)),
    ...type.getConstructSignatures().flatMap((call) => describeCall(checker, `new ${path}`, call, inner)),
    ...members.flatMap((member) => {
      const name = `${path}.${member.name}`;
      return [name, ...describeUse(checker, name, checker.getTypeOfSymbol(member), inner)];
    }),
  ];
}

function describeUse(checker, path, type, outer) {
  if (type.isUnion()) return describeType(checker, path, type, outer);
  const symbol = type.aliasSymbol ?? type.symbol;
  const isPublic = symbol && PUBLIC_NAMES.has(symbol.name);
  if (!isPublic && type.flags & ts.TypeFlags.Object && symbol?.declarations?.some(isOurs))
    return outer.includes(type) ? [] : describeType(checker, path, type, outer);
  const typeArguments = type.objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type) : [];
  if (!symbol || typeArguments.length === 0) return [`${path}: ${checker.typeToString(type)}`];
  return [
    `${path}: ${symbol.name}`,
    ...typeArguments
      .slice(0, type.target.typeParameters?.length ?? 0)
      .flatMap((each, index) => describeUse(checker, `${path}<${index + 1}>`, each, outer)),
  ];
}

/** An optional parameter has `undefined` among its types, so making it required loses a line. */
function describeCall(checker, path, signature, outer) {
  return [
    ...signature.parameters.flatMap((parameter, index) =>
      describeUse(checker, `${path}(${index + 1})`, checker.getTypeOfSymbol(parameter), outer),
    ),
    ...describeUse(checker, `${path}()`, signature.getReturnType(), outer),
  ];
}

function isOurs(declaration) {
  return !declaration.getSourceFile().fileName.includes('/node_modules/');
}

/** TypeScript names a member that is keyed by a symbol `__@name@id`, and the id varies. */
function isOurPublicMember({ name, declarations = [] }) {
  const isHidden = (each) =>
    ts.getCombinedModifierFlags(each) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !/^(__@|#)/.test(name) && declarations.some((each) => isOurs(each) && !isHidden(each));
}

module.exports = { readExports };
