import ts from 'typescript';
import type { Origins } from '../program/origins';
import { fileOf, partsOf, promisedBy } from '../types/symbols';

const ROUTING_METHODS = new Set(['get', 'post', 'put', 'patch', 'delete', 'options', 'all', 'filter']);

/**
 * Finds the object literals that are answers with a `forward`: those that are typed as an `Answer`, and those
 * that an action or a filter returns. Any other, such as a line-up's `{ forward: 'Kane' }`, is not one.
 */
export class AnswerFinder {
  private readonly found = new Set<ts.ObjectLiteralExpression>();
  private readonly followed = new Set<ts.Node>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly origins: Origins,
  ) {}

  find(files: readonly ts.SourceFile[]): ts.ObjectLiteralExpression[] {
    const visit = (node: ts.Node): void => {
      if (isForwardLike(node) && this.isTypedAsAnswer(node)) this.found.add(node);
      if (ts.isCallExpression(node) && this.addsRoute(node)) this.followFunction(node.arguments[1]!);
      ts.forEachChild(node, visit);
    };
    // Asking for the types inside function bodies is slow, and most sites have no forward at all.
    if (files.some(({ text }) => /\bforward\b/.test(text))) files.forEach(visit);
    return [...this.found];
  }

  private isTypedAsAnswer(literal: ts.ObjectLiteralExpression): boolean {
    const expected = this.checker.getContextualType(literal);
    if (!expected) return false;
    const parts = partsOf(promisedBy(expected, this.checker) ?? expected);
    return parts.some((part) => this.isSamovars(part.getProperty('forward')));
  }

  /** In untyped code, any `x.get('/path', action)` counts. */
  private addsRoute({ expression: callee, arguments: args }: ts.CallExpression): boolean {
    if (!ts.isPropertyAccessExpression(callee) || !ROUTING_METHODS.has(callee.name.text) || args.length < 2)
      return false;
    const receiver = this.checker.getTypeAtLocation(callee.expression);
    if (!(receiver.flags & ts.TypeFlags.Any)) return this.isSamovars(receiver.getProperty(callee.name.text));
    return ts.isStringLiteralLike(args[0]!) && /^[/*]/.test(args[0].text);
  }

  private isSamovars(symbol: ts.Symbol | undefined): boolean {
    const file = fileOf(symbol);
    return file !== undefined && this.origins.of(file) === 'samovar';
  }

  /** Follows what the function that an expression stands for returns. */
  private followFunction(node: ts.Expression): void {
    const declarations = this.checker
      .getTypeAtLocation(node)
      .getCallSignatures()
      .map(({ declaration }) => declaration);
    for (const declaration of declarations) {
      const body = declaration && 'body' in declaration ? declaration.body : undefined;
      if (body) this.followBody(body);
    }
    // A wrapper, as in `signedIn(showAccount)`, mostly passes on the answer of what it wraps.
    if (ts.isCallExpression(node)) node.arguments.forEach((argument) => this.followFunction(argument));
  }

  private followBody(body: ts.ConciseBody): void {
    const visit = (node: ts.Node): void => {
      if (ts.isReturnStatement(node)) this.followValue(node.expression);
      else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
    };
    if (ts.isBlock(body)) visit(body);
    else this.followValue(body);
  }

  private followValue(node: ts.Expression | undefined): void {
    if (!node || this.followed.has(node)) return;
    this.followed.add(node);
    if (isForwardLike(node)) this.found.add(node);
    else if (ts.isCallExpression(node)) this.followFunction(node.expression);
    else if (ts.isIdentifier(node)) {
      const declaration = this.checker.getSymbolAtLocation(node)?.valueDeclaration;
      if (declaration && ts.isVariableDeclaration(declaration)) this.followValue(declaration.initializer);
    } else for (const outcome of outcomesOf(node)) this.followValue(outcome);
  }
}

/** The expressions inside this one whose value it may have. */
export function outcomesOf(node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    const isChoice = kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken;
    return isChoice ? [node.left, node.right] : [];
  }
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node);
  return isWrapper ? [node.expression] : [];
}

/** The value that an object literal gives a property in so many words. */
export function propertyOf(literal: ts.ObjectLiteralExpression, name: string): ts.Expression | undefined {
  const property = literal.properties.findLast(
    (each) => each.name && 'text' in each.name && each.name.text === name,
  );
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

function isForwardLike(node: ts.Node): node is ts.ObjectLiteralExpression {
  return ts.isObjectLiteralExpression(node) && propertyOf(node, 'forward') !== undefined;
}
