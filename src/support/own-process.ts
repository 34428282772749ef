/** Whether the process is antgate's own. As a library it must leave the host program's settings alone. */
export const ownProcess = { isOwned: false }
