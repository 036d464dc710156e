import { type Forward, type ForwardedValue, dottedName } from '@samovar/runtime';
import ts from 'typescript';
import type { Origins } from '../program/origins';
import { partsOf, placeAt, presentPartsOf } from '../types/symbols';
import { AnswerFinder, outcomesOf, propertyOf } from './answers';

const LONGEST_TYPE_TEXT = 80;
/** The most names that are taken from one template literal, such as `views.${view}`. */
const MAX_NAMES = 100;

const SCALAR_KINDS: readonly (readonly [ts.TypeFlags, ForwardedValue['kind']])[] = [
  [ts.TypeFlags.StringLike, 'string'],
  [ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike, 'number'],
  [ts.TypeFlags.BooleanLike, 'boolean'],
  [ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.Instantiable, 'unknown'],
];

/** JavaScript's collections and dates, each known by a member that beans seldom have. */
const OBJECT_KINDS: readonly (readonly [members: readonly string[], ForwardedValue['kind']])[] = [
  [['__html'], 'string'],
  [['getTimezoneOffset'], 'date'],
  [['flatMap', 'length'], 'list'],
  [['has', 'size', 'get'], 'map'],
  [['has', 'size'], 'set'],
];

/** The forwards in a site's own modules whose template is known without running them. */
export function readForwards(
  files: readonly ts.SourceFile[],
  checker: ts.TypeChecker,
  origins: Origins,
): Forward[] {
  return new AnswerFinder(checker, origins).find(files).flatMap((answer) => {
    const names = namesIn(propertyOf(answer, 'forward')!, checker);
    const args = argumentsOf(answer, checker);
    return names.map(([template, node]): Forward => {
      const place = placeAt(node.getSourceFile(), node.getStart());
      return { template: dottedName(template), args, location: origins.locate(place)! };
    });
  });
}

/** Each name that an expression can give, with the part of it that does. */
function namesIn(node: ts.Expression, checker: ts.TypeChecker): (readonly [string, ts.Node])[] {
  const outcomes = outcomesOf(node);
  if (outcomes.length > 0) return outcomes.flatMap((outcome) => namesIn(outcome, checker));
  if (ts.isTemplateExpression(node)) {
    let names = [node.head.text];
    for (const { expression, literal } of node.templateSpans) {
      const parts = namesIn(expression, checker);
      names = names
        .flatMap((start) => parts.map(([part]) => start + part + literal.text))
        .slice(0, MAX_NAMES);
    }
    return names.map((name) => [name, node]);
  }
  // A shorthand property has the widened type, and its variable the literal one.
  const variable = checker.getShorthandAssignmentValueSymbol(node.parent);
  const type = variable ? checker.getTypeOfSymbol(variable) : checker.getTypeAtLocation(node);
  return partsOf(type).flatMap((part) => (part.isStringLiteral() ? [[part.value, node] as const] : []));
}

function argumentsOf(answer: ts.ObjectLiteralExpression, checker: ts.TypeChecker): Forward['args'] {
  const node = propertyOf(answer, 'args');
  if (!node) return answer.properties.some(ts.isSpreadAssignment) ? undefined : [];
  const type = checker.getTypeAtLocation(node);
  const spreads = ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isSpreadAssignment) : [];
  const isOpen = (each: ts.Type): boolean =>
    !(each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) ||
    each.getStringIndexType() !== undefined;
  // Spreading a record drops its index signature from the type, though not its keys from the value.
  const hasUnknownKeys = spreads.some(({ expression }) =>
    checker.getTypeAtLocation(expression).getStringIndexType(),
  );
  if (isOpen(type) || hasUnknownKeys) return undefined;
  return type
    .getProperties()
    .filter(({ flags }) => !(flags & ts.SymbolFlags.Method))
    .map((property) => ({
      name: property.name,
      value: describe(checker.getTypeOfSymbol(property), checker),
    }));
}

function describe(type: ts.Type, checker: ts.TypeChecker, isElement = false): ForwardedValue {
  const text = checker.typeToString(checker.getBaseTypeOfLiteralType(type)).slice(0, LONGEST_TYPE_TEXT);
  const parts = presentPartsOf(type);
  if (parts.length === 0)
    return {
      kind: partsOf(type).some(({ flags }) => flags & ts.TypeFlags.Null) ? 'null' : 'undefined',
      text,
    };
  const [kind, ...others] = new Set(parts.map(kindOf));
  if (others.length > 0) return { kind: 'unknown', text };
  if (kind === 'object')
    return {
      kind,
      text,
      members: [...new Set(parts.flatMap((part) => part.getProperties().map(({ name }) => name)))],
    };
  const element = kind === 'list' && !isElement ? type.getNonNullableType().getNumberIndexType() : undefined;
  return { kind: kind!, text, element: element && describe(element, checker, true) };
}

function kindOf(type: ts.Type): ForwardedValue['kind'] {
  const flags = (type.isIntersection() ? type.types : [type]).reduce((all, part) => all | part.flags, 0);
  const scalar = SCALAR_KINDS.find(([wanted]) => flags & wanted);
  const known = scalar ?? OBJECT_KINDS.find(([members]) => members.every((name) => type.getProperty(name)));
  return known?.[1] ?? (type.getProperties().length > 0 ? 'object' : 'unknown');
}
