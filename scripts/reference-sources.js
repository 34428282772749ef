// What write-reference.js needs from src/, in one module so that all of it shares one instance.
export { GROUPS } from '../src/registry/all.ts'
export { describeElement } from '../src/report/reference.ts'
export { IDLE_TASKS, REFUSED_TASKS, REFUSED_TYPES } from '../src/tasks/refused/lists.ts'
