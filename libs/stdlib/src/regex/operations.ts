import { type Budget, Fault } from '@samovar/runtime';
import { quote } from '../support/messages';
import { type Regex, compileRegex } from './compile';
import { Matcher } from './matcher';

/** An escaped character, a named group, a numbered one, a stray `$` or `\`, or plain text. */
const REPLACEMENT_TOKEN = /\\(?<escaped>[^])|\$\{(?<name>\w+)\}|\$(?<digits>\d+)|(?<stray>[$\\])|[^$\\]+/g;

function matcherFor(text: string, pattern: string, budget: Budget): Matcher {
  budget.tick(pattern.length);
  return new Matcher(compileRegex(pattern), text, budget);
}

export function matchesRegex(text: string, pattern: string, budget: Budget): boolean {
  return matcherFor(text, pattern, budget).matchesWhole();
}

/** Replaces up to `count` matches. `replacement` may hold `$1`, `${name}` and backslash escapes. */
export function replaceRegex(
  text: string,
  pattern: string,
  replacement: string,
  count: number,
  budget: Budget,
): string {
  const matcher = matcherFor(text, pattern, budget);
  let parts: (string | number)[] | undefined;
  let result = '';
  let copied = 0;
  for (let done = 0; done < count && matcher.find(); done++) {
    parts ??= readReplacement(replacement, matcher.regex, budget);
    budget.tick(parts.length);
    result += text.slice(copied, matcher.start);
    for (const part of parts) {
      result += typeof part === 'string' ? part : matcher.group(part);
      budget.allowString(result.length);
    }
    copied = matcher.end;
  }
  budget.allowString(result.length + text.length - copied);
  return result + text.slice(copied);
}

/** Java's `String.split`. */
export function splitByRegex(text: string, pattern: string, limit: number, budget: Budget): string[] {
  const matcher = matcherFor(text, pattern, budget);
  const parts: string[] = [];
  let start = 0;
  while ((limit <= 0 || parts.length < limit - 1) && matcher.find()) {
    if (matcher.end === 0) continue;
    budget.allowCollection(parts.length + 2);
    parts.push(text.slice(start, matcher.start));
    start = matcher.end;
  }
  if (parts.length === 0) return [text];
  parts.push(text.slice(start));
  while (limit === 0 && parts.at(-1) === '') parts.pop();
  return parts;
}

/** Gives literal texts and group numbers. */
function readReplacement(replacement: string, regex: Regex, budget: Budget): (string | number)[] {
  const refuse = (reason: string): never => {
    throw new Fault(`the replacement ${quote(replacement)} ${reason}`);
  };
  const parts: (string | number)[] = [];
  for (const { 0: token, groups = {} } of replacement.matchAll(REPLACEMENT_TOKEN)) {
    budget.allowCollection(parts.length);
    budget.charge(token.length);
    const { escaped, name, digits, stray } = groups;
    if (stray) {
      refuse(`has a stray ${stray}; write \\${stray} for the character`);
    } else if (name) {
      parts.push(regex.groupNames.get(name) ?? refuse('names a group that the regular expression lacks'));
    } else if (digits) {
      // Further digits belong to the number for as long as there is such a group.
      let length = 1;
      while (length < Math.min(digits.length, 9) && Number(digits.slice(0, length + 1)) <= regex.groupCount)
        length++;
      const group = Number(digits.slice(0, length));
      if (group > regex.groupCount) refuse(`uses group ${group}, which the regular expression lacks`);
      parts.push(group, digits.slice(length));
    } else {
      parts.push(escaped ?? token);
    }
  }
  return parts;
}
