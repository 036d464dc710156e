/** Formats a duration, such as `240 ms`, `1.5 s`, `3 min`, `2 h` or `4 d`. */
export function duration(millis: number): string {
  if (millis > 0 && millis < 1) return `${millis.toFixed(1)} ms`;
  if (millis < 1000) return `${Math.round(millis)} ms`;
  const seconds = millis / 1000;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  if (seconds < 100 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} d`;
}

/** Formats a size in megabytes, such as `1.5 MB` or `1024 MB`. */
export function size(bytes: number): string {
  const megabytes = bytes / 2 ** 20;
  return `${megabytes.toFixed(megabytes < 10 ? 1 : 0)} MB`;
}

/** Puts text on one line without control characters, so that a message or a file name cannot drive the terminal. */
export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/\p{Cc}/gu, '\ufffd');
}
