import { vi } from 'vitest'

/**
 * Runs `work(elapsed)` on a clock that jumps from timer to timer, and on which the processor costs nothing.
 * So the work must not wait for real files or sockets while a timer is set.
 */
export async function onFakeClock(work) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'hrtime'] })
  const cpu = vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 0, system: 0 })
  const start = process.hrtime.bigint()
  try {
    let isOver = false
    const done = work(() => Number(process.hrtime.bigint() - start) / 1e6)
    const end = () => (isOver = true)
    done.then(end, end)
    for (;;) {
      await vi.dynamicImportSettled()
      if (isOver) return await done
      await vi.advanceTimersToNextTimerAsync()
    }
  } finally {
    cpu.mockRestore()
    vi.useRealTimers()
  }
}

/** Resolves with the value after that long, on whichever clock is running. */
export const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value))
export const NEVER = new Promise(() => {})
