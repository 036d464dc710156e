import type { ApplicationConfig, Log, Plugin, PluginConfig } from 'samovar';
import type { z } from 'zod';

const TIMEOUT_MILLIS = 2000;

/** The client of the service that has the scores, the weather and the comments. */
export class Service implements Plugin {
  private url!: URL;
  private log!: Log;

  static of(config: ApplicationConfig): Service {
    const service = config.getPlugin<Service>('Service');
    if (!service) throw new Error('the Service plugin did not start');
    return service;
  }

  init(config: PluginConfig): void {
    this.url = new URL(config.getProperties().getString('url', ''));
    this.log = config.getLog();
  }

  /** Gives null if the service fails, so that a page goes without that part rather than fail too. */
  async get<T>(path: string, schema: z.ZodType<T>): Promise<T | null> {
    try {
      const response = await this.send(path);
      return schema.parse(await response.json());
    } catch (error) {
      this.log.warn(`cannot get ${path} from the service: ${error}`);
      return null;
    }
  }

  /** Gives whether the service took it. */
  async post(path: string, value: unknown): Promise<boolean> {
    try {
      const headers = { 'Content-Type': 'application/json' };
      await this.send(path, { method: 'POST', headers, body: JSON.stringify(value) });
      return true;
    } catch (error) {
      this.log.warn(`cannot post ${path} to the service: ${error}`);
      return false;
    }
  }

  private async send(path: string, init?: RequestInit): Promise<Response> {
    const response = await fetch(new URL(path, this.url), {
      ...init,
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return response;
  }
}
