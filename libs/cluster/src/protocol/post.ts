import type { Link, Recipient } from '../links/link';
import { type Message, encodeMessage } from './messages';

/** Sends a message that may be lost, like any other. Gives how many subscribers were there. */
export function post(link: Link, to: Recipient, message: Message): Promise<number> {
  return link.send(to, encodeMessage(message)).catch(() => 0);
}
