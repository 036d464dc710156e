import { Fragment } from './markup';

/**
 * A translated message with its arguments filled in. It is HTML whose author could not know where it would be
 * printed, so the apostrophe of `l'article` must not end a script's string, nor a comma a CSV field.
 */
export class MessageText extends Fragment {}
