/**
 * For `run.store`: when the command of the input `start` began, by `Date.now()`, for as long as it runs.
 * What had ended before that may yet be started again.
 */
export const startingOf = (): { since?: number } => ({})
