const { DEFAULT_LIMITS, Program, TypeRegistry } = require('@samovar/runtime');
const { builtinDeclarations } = require('@samovar/signatures');

/** What compiled code reaches besides `rt`, spelt as it spells them. Add to this when the emitter uses more. */
const PATHS =
  `program.template program.provider program.caster program.importer program.options.types.constantNamed
  callee.load r.use r.guard r.callWithBlock r.awaitWithBlock r.types.constants r.types.constantNamed
  r.formats.markup r.formats.text r.out.literal r.out.print r.out.toUrl r.budget.enter r.budget.leave r.budget.tick r.budget.wait`.split(
    /\s+/,
  );

/** The names by which the code in a stored release calls the runtime and the built-in providers. */
function readRuntimeNames() {
  const { applications, types } = builtinDeclarations();
  const scope = scopeOfCompiledCode(types);
  const isFunction = (path) =>
    typeof path.split('.').reduce((owner, name) => owner?.[name], scope) === 'function';
  const members = [
    ...applications.flatMap(({ functions }) => functions.map((member) => ({ member }))),
    ...types.flatMap((type) =>
      ['properties', 'methods', 'staticProperties', 'staticMethods']
        .flatMap((kind) => type[kind] ?? [])
        .map((member) => ({ member, owner: type.name })),
    ),
  ];
  return [
    ...Object.keys(scope.rt).map((name) => `rt.${name}`),
    ...PATHS.filter(isFunction),
    ...members.map(({ member, owner }) => `${member.provider ?? owner}.${member.member}`),
  ];
}

/** Links an empty template, to see what the runtime hands to it. */
function scopeOfCompiledCode(types) {
  let rt;
  const program = new Program({
    templates: () => (operations) => void (rt = operations),
    providers: new Map(),
    types: new TypeRegistry(types),
    limits: DEFAULT_LIMITS,
    escape: true,
  });
  const callee = program.template('empty');
  callee.load();
  return { rt, program, callee, r: program.start(null) };
}

module.exports = { readRuntimeNames };
