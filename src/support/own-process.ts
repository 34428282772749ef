/** Whether antgate owns the process. As a library, antgate must not change the host program's settings. */
export const ownProcess = { isOwned: false }
