import { messageOf } from '@samovar/common';

/** Makes an error handler that treats a key of the wrong Redis type as absent. */
export function ifWrongType<T>(absent: T): (error: unknown) => T {
  return (error) => {
    if (messageOf(error).startsWith('WRONGTYPE')) return absent;
    throw error;
  };
}
