import { SamovarError, type SourceLocation, messageOf } from '@samovar/common';
import { decodeText } from '@samovar/config';
import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import { readFileSync } from 'node:fs';
import type { Credential, Role } from './operator';

const FORM = 'Write it as {"NAME": {"token": "SECRET", "role": "publisher"}}.';
const ROLES: readonly unknown[] = ['viewer', 'publisher'] satisfies Role[];

/**
 * Reads `admin.operatorsFile`. It is JSON because, unlike a list of lines, that is never valid when half written.
 * @throws SamovarError, which quotes no token
 */
export function readOperatorsFile(file: string): Credential[] {
  const text = textOf(file);
  const placeAt = (offset: number): SourceLocation => ({
    file,
    line: text.slice(0, offset).split('\n').length,
  });
  const fail = (problem: string, offset: number): never => {
    throw new SamovarError(problem, { place: placeAt(offset), remedy: FORM });
  };
  const membersOf = (node: Node, subject: string): Map<string, Node> => {
    if (node.type !== 'object') fail(`${subject} must be an object`, node.offset);
    const members = new Map<string, Node>();
    for (const [name, value] of node.children!.map(({ children }) => children as [Node, Node])) {
      if (members.has(name.value as string)) fail(`${subject} has this name twice`, name.offset);
      members.set(name.value as string, value);
    }
    return members;
  };

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (!root || errors[0]) return fail('this is not complete JSON', errors[0]?.offset ?? 0);
  return [...membersOf(root, 'the list of operators')].map(([name, node]) => {
    if (name.trim() === '') fail('an operator has no name', node.offset);
    const members = membersOf(node, 'an operator');
    const [secret, role]: unknown[] = [members.get('token')?.value, members.get('role')?.value];
    for (const [member, { offset }] of members)
      if (member !== 'token' && member !== 'role')
        fail('an operator has only a "token" and a "role"', offset);
    if (typeof secret !== 'string' || secret.trim() === '') return fail(`${name} has no token`, node.offset);
    if (members.has('role') && !ROLES.includes(role))
      fail(`the role of ${name} must be "viewer" or "publisher"`, node.offset);
    const operator = { name, role: (role ?? 'viewer') as Role };
    return { operator, secret, source: `the token of ${name}`, place: placeAt(node.offset) };
  });
}

function textOf(file: string): string {
  try {
    return decodeText(readFileSync(file)).text;
  } catch (cause) {
    throw new SamovarError(`cannot read admin.operatorsFile: ${messageOf(cause)}`, { cause });
  }
}
