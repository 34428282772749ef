// For `node --require`: a clock that stands still while the process works, and skips to the next timer when the
// process has nothing else to wait for. So a long wait takes seconds, and its course does not depend on the machine.
// The time starts at the number in the file CLOCK_FILE, and is written there at each skip, for a server to read.
const fs = require('node:fs')

const file = process.env.CLOCK_FILE
const start = Number(fs.readFileSync(file, 'utf8'))
const timers = new Set()
let elapsedMs = 0

Date.now = () => start + elapsedMs
process.hrtime.bigint = () => BigInt(elapsedMs) * 1_000_000n
globalThis.clearTimeout = (timer) => timers.delete(timer)
globalThis.setTimeout = (callback, ms = 0, ...args) => {
  const timer = {
    due: elapsedMs + Math.ceil(ms),
    fire: () => callback(...args),
    unref: () => timer,
    refresh() {},
  }
  timers.add(timer)
  return timer
}

// Node emits `beforeExit` when no socket, child process or file operation is pending.
const emit = process.emit.bind(process)
process.emit = (event, ...args) => {
  if (event !== 'beforeExit' || timers.size === 0) return emit(event, ...args)
  elapsedMs = Math.min(...[...timers].map(({ due }) => due))
  fs.writeFileSync(file, String(Date.now()))
  for (const timer of timers)
    if (timer.due === elapsedMs) setImmediate(() => timers.delete(timer) && timer.fire())
  return true
}
