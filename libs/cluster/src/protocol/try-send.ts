import type { Link, Recipient } from '../links/link';
import { type Message, encodeMessage } from './messages';

/**
 * Sends a message and ignores a failure, since the protocol recovers from lost messages. Returns how many
 * subscribers received it.
 */
export function trySend(link: Pick<Link, 'send'>, to: Recipient, message: Message): Promise<number> {
  return link.send(to, encodeMessage(message)).catch(() => 0);
}
