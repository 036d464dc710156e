import { key } from '../schema/key';
import { BadValue } from '../schema/values';

function matching(pattern: RegExp, expected: string): (text: string) => string {
  return (text) => {
    if (!pattern.test(text)) throw new BadValue(expected);
    return text;
  };
}

export const sessionKeys = {
  'session.timeout': key.duration({ default: '30m', description: 'How long an unused session lasts.' }),
  'session.lifetime': key.duration({
    default: '7d',
    description: 'How long a session lasts from its start or last log-in, however much it is used.',
  }),
  'session.maxSize': key.size({ default: '64kB', description: 'The most that one session may hold.' }),
  'session.storeTimeout': key.duration({
    default: '1s',
    description: 'How long a request waits for the session store before it gets a 503.',
  }),
  'session.cookie.name': key.custom('text', matching(/^[\w.-]+$/, 'letters, digits, "_", "." and "-"'), {
    default: 'samovar_session',
    description: "The name of the session's cookie.",
  }),
  'session.cookie.domain': key.custom(
    'text',
    matching(/^\.?[a-z\d-]+(\.[a-z\d-]+)*$/i, 'a domain such as example.com'),
    {
      description: 'Shares the cookie with the subdomains of this domain.',
    },
  ),
  'session.cookie.sameSite': key.choice(['lax', 'strict', 'none'], {
    default: 'lax',
    description: 'Whether browsers send it with requests that other sites cause.',
  }),
  'session.cookie.secure': key.choice(['auto', 'true', 'false'], {
    default: 'auto',
    description:
      'Whether it travels only over HTTPS. With `auto`, when a trusted proxy says that the request did.',
  }),
};
