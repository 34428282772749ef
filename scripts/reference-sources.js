// Re-exports what write-reference.js needs from src/, so that it is loaded as one module graph with shared
// instances.
export { GROUPS } from '../src/registry/all.ts'
export { describeElement } from '../src/report/reference.ts'
export { IGNORED_TASKS, REFUSED_TASKS, REFUSED_TYPES } from '../src/tasks/refused/lists.ts'
