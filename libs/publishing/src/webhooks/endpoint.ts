import { SamovarError, codeOf } from '@samovar/common';
import type { SiteConfig } from '@samovar/config';
import { createHmac } from 'node:crypto';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';

const TIMEOUT_MILLIS = 15_000;

export interface SignedContent {
  /** It is the same in every attempt, so that a receiver can ignore repeats. */
  readonly id: string;
  readonly body: string;
}

/** The receiver's status, or why there was none. It never quotes the URL. */
export type Answer = { readonly status: number } | { readonly problem: string };

/** A receiver of events, which are signed as https://www.standardwebhooks.com describes. */
export class Endpoint {
  /** @throws SamovarError if a webhook lacks its URL or its secret */
  static allOf({ settings, properties }: SiteConfig): Endpoint[] {
    const { 'staging.webhooks.*.url': urls, 'staging.webhooks.*.secret': secrets } = settings;
    return [...new Set([...urls.keys(), ...secrets.keys()])].map((name) => {
      const [url, secret] = [urls.get(name), secrets.get(name)];
      if (url && secret) return new Endpoint(name, url, secret);
      const [given, lacking] = url ? ['url', 'secret'] : ['secret', 'url'];
      throw new SamovarError(`the webhook ${name} has no ${lacking}`, {
        place: properties.get(`staging.webhooks.${name}.${given}`)?.origin,
        remedy: `Set staging.webhooks.${name}.${lacking}.`,
      });
    });
  }

  constructor(
    readonly name: string,
    private readonly url: string,
    private readonly secret: Uint8Array,
  ) {}

  /** It follows no redirect, and never rejects. Node sends a user and password in the URL as basic authentication. */
  post({ id, body }: SignedContent, signal: AbortSignal): Promise<Answer> {
    const timestamp = Math.floor(Date.now() / 1000);
    const signature = createHmac('sha256', this.secret).update(`${id}.${timestamp}.${body}`).digest('base64');
    const headers = {
      'content-type': 'application/json',
      'user-agent': 'Samovar',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': `v1,${signature}`,
    };
    let timer: NodeJS.Timeout;
    return new Promise<Answer>((resolve, reject) => {
      const send = this.url.startsWith('https:') ? httpsRequest : httpRequest;
      const request = send(this.url, { method: 'POST', headers, signal, agent: false }, (response) => {
        resolve({ status: response.statusCode! });
        response.destroy();
      });
      timer = setTimeout(() => {
        resolve({ problem: `no answer within ${TIMEOUT_MILLIS / 1000} s` });
        request.destroy();
      }, TIMEOUT_MILLIS);
      request.on('error', reject).end(body);
    })
      .catch((error: unknown) => ({ problem: `the request failed (${codeOf(error) ?? 'no reason given'})` }))
      .finally(() => clearTimeout(timer));
  }
}
