import { types } from 'node:util';
import { asBuffer } from '@samovar/release';
import { Fault, isHtml } from '@samovar/runtime';
import type { Answer } from '@samovar/sdk';
import {
  BYTES,
  type ContentType,
  HTML,
  JSON_TYPE,
  PLAIN_TEXT,
  storedContentType,
} from '../response/content-type';
import { HttpError } from '../response/http-error';
import { NO_BYTES, type Response } from '../response/response';
import type { Exchange } from './exchange';
import { forward } from './run-template';

const KINDS = ['forward', 'redirect', 'json', 'body', 'error', 'status'];

/** Turns what an action or a filter returned into the response. `source` names that code. */
export function applyAnswer(exchange: Exchange, answer: Answer, source: string): void | Promise<void> {
  const { request, response } = exchange;
  // The deadline has passed, and the visitor has had a 500.
  if (exchange.fault) return;
  if (typeof answer !== 'object' || answer === null || !KINDS.some((kind) => kind in answer)) {
    throw new Fault(`${source} gave no answer: return an object with one of ${KINDS.join(', ')}`);
  }
  if ('error' in answer) return response.refuse(new HttpError(answer.error, answer.message));
  if ('redirect' in answer) {
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const base = /^\/(?!\/)/.test(answer.redirect) ? request.getContextPath() : '';
    return response.redirect(answer.status ?? (isRead ? 302 : 303), base + answer.redirect);
  }

  if (answer.status !== undefined) response.setStatus(answer.status);
  if ('forward' in answer) {
    const template = exchange.releaseContext.contents.requireTemplate(
      answer.forward,
      `${source} forwards to`,
    );
    exchange.template = template.name;
    for (const [name, value] of Object.entries(answer.attributes ?? {})) request.setAttribute(name, value);
    return forward(exchange, template, answer.args ?? {});
  }
  if ('json' in answer)
    return sendText(response, JSON.stringify(answer.json, bigintAsText) ?? 'null', JSON_TYPE);
  if (!('body' in answer)) return response.replace(NO_BYTES);

  const { body, contentType } = answer;
  if (types.isUint8Array(body)) {
    if (contentType !== undefined) response.type = storedContentType(contentType);
    else if (response.type === HTML) response.type = BYTES;
    return response.replace(asBuffer(body));
  }
  if (typeof body !== 'string' && !isHtml(body))
    throw new Fault(`${source} gave a body that is not text or bytes`);
  if (contentType !== undefined) response.setContentType(contentType);
  sendText(response, String(body), typeof body === 'string' ? PLAIN_TEXT : HTML);
}

function sendText(response: Response, text: string, usualType: ContentType): void {
  // The `HTML` object is only ever the default. A type that code has set is a different object, even if it is
  // text/html.
  if (response.type === HTML) response.type = usualType;
  response.replace(response.type.charset.encode(text));
}

/** JSON's numbers would lose the last digits of a `long`. */
function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}
