/**
 * A key for `run.store`. While the `start` command runs, `since` is the `Date.now()` at which it began. A container
 * that had exited before that time may still be restarted by the command.
 */
export const startCommandState = (): { since?: number } => ({})
