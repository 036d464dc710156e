import { BOX_CLASSES, type PrimitiveName, type TypeRef, refine, simpleName } from '@samovar/runtime';
import type { Span } from '../diagnostics/source-text';
import { didYouMean } from '../diagnostics/suggest';
import type { TypeName } from '../parse/syntax';
import { JAVA_ALIASES, isJavaName, yieldsToSite } from '../types/java-names';
import { type Type, UNKNOWN, boxed, classType, declarable, primitive } from '../types/type';
import type { Context } from './context';

const PRIMITIVES = ['boolean', 'byte', 'short', 'int', 'long', 'float', 'number', 'double'] as const;
/**
 * The primitive of each box class. `number` and `double` share `Double`; `double` wins because it comes
 * last.
 */
const BOXES = new Map<string, PrimitiveName>(PRIMITIVES.map((name) => [BOX_CLASSES[name], name]));
const ALWAYS_IMPORTED = ['java.lang', 'java.util'];
/** This package is searched last, so that a new built-in type never changes what a template means. */
const BUILT_IN_PACKAGE = 'samovar';

export function resolveType(context: Context, { name, args, dimensions }: TypeName): Type {
  let type = findType(context, name.text, name);
  const argTypes = args.map((arg) => boxed(declarable(resolveType(context, arg))));
  if (!type) {
    reportUnknownType(context, name.text, name);
    return UNKNOWN;
  }
  context.observer?.typeName(name, type);
  if (argTypes.length > 0) {
    const wanted =
      type.kind === 'class' ? (context.types.hierarchy.get(type.name)?.typeParameters?.length ?? 0) : 0;
    if (wanted !== argTypes.length) {
      context.error(
        'unknown-type',
        name,
        `\`${name.text}\` takes ${wanted} type arguments, not ${argTypes.length}.`,
      );
    } else if (type.kind === 'class') {
      type = classType(type.name, ...argTypes);
    }
  }
  for (let i = 0; i < dimensions; i++) type = { kind: 'array', element: type };
  return type;
}

export function findType(context: Context, written: string, span: Span): TypeRef | undefined {
  const primitiveName = PRIMITIVES.find((each) => each === written);
  if (primitiveName) return primitive(primitiveName);
  const found = findClass(context, written, span);
  // An alias is looked for last, so that exporting one never changes what a name means.
  if (found?.kind !== 'class') return found ?? findAlias(context, written, span);
  return refine(found, { cases: context.types.hierarchy.get(found.name)?.cases });
}

function findAlias(context: Context, written: string, span: Span): TypeRef | undefined {
  const { aliases } = context.environment;
  const imported = [...new Set(packages(context).map((name) => `${name}.${written}`))].filter((name) =>
    aliases.has(name),
  );
  checkUnambiguous(context, written, imported, span);
  return aliases.get(written) ?? aliases.get(imported[0] ?? '');
}

/** Among `template.imports` alone the first package wins. */
function checkUnambiguous(context: Context, written: string, meanings: readonly string[], span: Span): void {
  if (meanings.length < 2 || context.header.imports.length === 0) return;
  const choices = meanings.map((name) => `\`${name}\``).join(' or ');
  context.error(
    'ambiguous-type',
    span,
    `\`${written}\` could be ${choices}. Write the one you mean in full.`,
  );
}

function typeNames({ types, environment }: Context): string[] {
  return [...[...types.hierarchy.all()].map(({ name }) => name), ...environment.aliases.keys()];
}

/** The class, box or enum that a name means here. */
export function findClass(context: Context, written: string, span: Span): TypeRef | undefined {
  const existing = (candidate: string): string[] => {
    const name = context.types.hierarchy.get(candidate) ? candidate : JAVA_ALIASES.get(candidate);
    return name !== undefined && context.types.hierarchy.get(name) ? [name] : [];
  };
  const candidates = packages(context).map((name) => `${name}.${written}`);
  const firm = candidates.filter((name) => !yieldsToSite(name)).flatMap(existing);
  const isTaken = firm.length > 0 || context.environment.applications.has(written);
  const imported = new Set(isTaken ? firm : candidates.flatMap(existing));
  const [asWritten] = existing(written);
  if (asWritten === undefined) checkUnambiguous(context, written, [...imported], span);
  const name = asWritten ?? [...imported][0] ?? existing(`${BUILT_IN_PACKAGE}.${written}`)[0];
  if (name === undefined) return undefined;
  const box = BOXES.get(name);
  return box ? { kind: 'boxed', name: box } : classType(name);
}

function reportUnknownType(context: Context, written: string, span: Span): void {
  const advice = importAdvice(context, written);
  if (!advice && isJavaName(written)) {
    reportJavaClass(context, written, span);
  } else {
    const hint = advice || didYouMean(written, visibleTypeNames(context));
    context.error('unknown-type', span, `There is no type \`${written}\`.${hint}`);
  }
}

export function reportJavaClass(context: Context, written: string, span: Span): void {
  const message = `\`${written}\` is a Java class that Samovar does not provide. Put what you need of it in an application.`;
  context.error('unsupported-java', span, message);
}

/** A sentence on how to reach a type of this simple name in a package that is not imported, or nothing. */
export function importAdvice(context: Context, written: string): string {
  const found = typeNames(context).find((name) => name.endsWith(`.${written}`));
  if (!found) return '';
  return ` Write \`${found}\`, or \`import ${found.slice(0, -written.length - 1)}\` before \`template\`.`;
}

export function visibleClassNames(context: Context): string[] {
  const visible = [...packages(context), BUILT_IN_PACKAGE];
  return typeNames(context).map((name) =>
    visible.some((each) => name === `${each}.${simpleName(name)}`) ? simpleName(name) : name,
  );
}

export function visibleTypeNames(context: Context): string[] {
  return [...visibleClassNames(context), ...PRIMITIVES];
}

function packages({ site, header }: Context): string[] {
  return [...ALWAYS_IMPORTED, ...site.imports, ...header.imports.map(({ text }) => text)];
}
