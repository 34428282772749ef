import { vi } from 'vitest'

/**
 * Runs `work(elapsed)` on a fake clock that jumps from timer to timer, with CPU time fixed at zero. The work
 * must therefore not wait for real files or sockets while a timer is set.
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

/** Resolves to `value` after `ms`, on the real or the fake clock. */
export const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value))
export const NEVER = new Promise(() => {})
