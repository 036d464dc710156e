/** The command that is running. */
export type Mode = 'staging' | 'serve';
