import { messageOf } from '@samovar/common';
import type { Redis } from 'ioredis';
import { LeaseLapsed } from '../links/link';

const REFUSAL = 'NOLEASE';

/** It removes its own two arguments, so the script that follows sees only what it expects. */
const GUARD = `
  do
    local id = table.remove(ARGV)
    local lease = redis.pcall('GET', table.remove(ARGV))
    if type(lease) ~= 'string' or string.match(lease, '^[%w_-]*') ~= id then
      return redis.error_reply('${REFUSAL} this staging does not hold the lease')
    end
  end
`;

type Argument = string | number | Buffer;

/**
 * Makes Redis itself refuse the writes of a staging that has lost the lease. The check and the write are one
 * script, so it does not matter how long the process, or the network, has held a command up.
 */
export class Fence {
  constructor(
    private readonly leaseKey: string,
    private readonly id: string,
  ) {}

  /** @throws LeaseLapsed, having written nothing */
  async run(redis: Redis, script: string, keys: string[], args: Argument[] = []): Promise<unknown> {
    try {
      return await redis.eval(GUARD + script, keys.length, ...keys, ...args, this.leaseKey, this.id);
    } catch (error) {
      throw messageOf(error).startsWith(REFUSAL) ? new LeaseLapsed() : error;
    }
  }

  /** Fences every script that a library defines on this connection from here on. BullMQ writes through those. */
  applyTo(redis: Redis): void {
    const [define, send] = [redis.defineCommand.bind(redis), redis.sendCommand.bind(redis)];
    // A command passes `sendCommand` again if it had to wait for the connection.
    const seen = new WeakSet<object>();
    redis.defineCommand = (name, definition) => define(name, { ...definition, lua: GUARD + definition.lua });
    redis.sendCommand = (command, ...rest) => {
      if (command.name === 'evalsha' && !seen.has(command)) {
        seen.add(command);
        command.args.push(this.leaseKey, this.id);
      }
      return send(command, ...rest);
    };
  }
}
