import { type Budget, type TemplateSignature, type TypeRef, typeText } from '@samovar/runtime';
import { HttpError } from '../response/http-error';
import { arrayOf } from './arguments';
import { conversionTo } from './conversions';

/** A template's arguments, from a request's parameters by name. @throws HttpError */
export function bindParameters(
  parameters: TemplateSignature['parameters'],
  given: ReadonlyMap<string, readonly string[]>,
  budget: Budget,
): unknown[] {
  return parameters.map(({ name, type, hasDefault }) => {
    const texts = given.get(name);
    if (!hasDefault) return bindAll(name, type, texts, budget);
    // Compiled code evaluates a default when its argument is undefined. A form sends an empty text for a
    // number that was left blank.
    const isBlank = !texts || (type.kind === 'primitive' && texts[0] === '');
    return isBlank ? undefined : (bindAll(name, type, texts, budget) ?? undefined);
  });
}

function bindAll(name: string, type: TypeRef, texts: readonly string[] | undefined, budget: Budget): unknown {
  if (type.kind !== 'array') return bind(name, type, texts?.[0], budget);
  if (!texts || !conversionTo(type.element)) return null;
  return arrayOf(
    type.element,
    texts.map((text) => bind(name, type.element, text, budget)),
  );
}

function bind(name: string, type: TypeRef, text: string | undefined, budget: Budget): unknown {
  const value = text === undefined ? null : (conversionTo(type)?.(text, budget) ?? null);
  if (value !== null || type.kind !== 'primitive') return value;
  const problem = text === undefined ? 'is missing' : `is not a valid ${typeText(type)}`;
  throw new HttpError(400, `The parameter ${name} ${problem}.`);
}
