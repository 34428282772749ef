/** Finds and ends processes. Killing is synchronous, since antgate may exit right after an abort. */
import { type ChildProcess, spawn, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { codeOf } from './errors.js'
import { now, sleepUntil } from './timers.js'

interface Process {
  pid: number
  parent: number
  /** The session ID or, on systems without /proc, the process group ID. */
  session: number
  /** The process has exited, but its parent has not collected its status. */
  isZombie: boolean
}

const POLL_MS = 20

function kill(pid: number, signal: NodeJS.Signals = 'SIGKILL'): void {
  try {
    process.kill(pid, signal)
  } catch {
    // The process has already exited.
  }
}

function readProcess(name: string): Process[] {
  try {
    const stat = fs.readFileSync(`/proc/${name}/stat`, 'latin1')
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    const [state, parent, , session] = fields
    // A process also shows as a zombie if only its main thread has exited, so the thread count is tested too.
    const isZombie = state === 'Z' && Number(fields[17]) <= 1
    return [{ pid: Number(name), parent: Number(parent), session: Number(session), isZombie }]
  } catch {
    return []
  }
}

/** Lists every process, or only the process with this PID. This does not work on Windows. */
function listProcesses(only?: number): Process[] {
  if (fs.existsSync('/proc/self/stat')) {
    const names = only ? [String(only)] : fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name))
    return names.flatMap(readProcess)
  }
  const columns = ['pid=', 'ppid=', 'pgid=', 'stat='].flatMap((column) => ['-o', column])
  const { stdout } = spawnSync('/bin/ps', [only ? `-p${only}` : '-A', ...columns], { encoding: 'latin1' })
  return Array.from(
    (stdout ?? '').matchAll(/(\d+) +(\d+) +(\d+) +(\S)/g),
    ([, pid, parent, group, state]) => ({
      pid: Number(pid),
      parent: Number(parent),
      session: Number(group),
      isZombie: state === 'Z',
    }),
  )
}

export function stateOfProcess(pid: number, platform: NodeJS.Platform): 'running' | 'zombie' | 'gone' {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return 'gone'
    // EPERM means that the process exists, but belongs to another user.
    if (codeOf(error) !== 'EPERM') throw error
  }
  return platform !== 'win32' && listProcesses(pid)[0]?.isZombie ? 'zombie' : 'running'
}

/**
 * Returns the live PIDs among `roots` and their descendants, even those that left the group, as `timeout` and
 * `setsid` do.
 */
function membersOf(roots: number[]): number[] {
  const processes = listProcesses()
  const tree = new Set(roots)
  for (const member of tree) {
    for (const { pid, parent, session } of processes)
      if (parent === member || session === member) tree.add(pid)
  }
  return processes.flatMap(({ pid, isZombie }) => (tree.has(pid) && !isZombie ? [pid] : []))
}

/** Whether a detached child, or anything that it started, still runs. */
export const isTreeRunning = (root: number, platform: NodeJS.Platform): boolean =>
  platform === 'win32' ? stateOfProcess(root, platform) === 'running' : membersOf([root]).length > 0
function commandOf(pid: number): string {
  try {
    return fs.existsSync('/proc/self/stat')
      ? fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ')
      : (spawnSync('/bin/ps', ['-ww', `-p${pid}`, '-o', 'args='], { encoding: 'utf8' }).stdout ?? '')
  } catch {
    return ''
  }
}

/** Returns the command lines of a process's live descendants. This does not work on Windows. */
export const descendantCommands = (root: number): string[] =>
  membersOf([root]).flatMap((pid) => (pid === root ? [] : commandOf(pid)))

/** Kills what is left of the process group that `leader` was started in. Windows has no such groups. */
export function killGroup(leader: number, platform: NodeJS.Platform): void {
  if (platform !== 'win32') kill(-leader)
}

/** Kills a running child and its descendants. */
export function killTree(root: number, platform: NodeJS.Platform): void {
  if (platform === 'win32') {
    const taskkill = path.win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe')
    spawnSync(taskkill, ['/pid', String(root), '/t', '/f'], { stdio: 'ignore', windowsHide: true })
    return kill(root)
  }
  const members = membersOf([root])
  killGroup(root, platform)
  for (const pid of members) kill(pid)
}

/** Returns a child's PID, unless the OS may have reused it. A PID is not reused while its session has members. */
function safePidOf({ pid, exitCode, signalCode }: ChildProcess): number | undefined {
  if ((exitCode ?? signalCode) === null) return pid
  return pid && process.platform !== 'win32' && listProcesses(pid).length === 0 ? pid : undefined
}

/**
 * Sends SIGTERM to a detached child and its descendants, and SIGKILL after `graceMs`. On Windows they are killed at
 * once.
 */
export async function endTree(child: ChildProcess, graceMs: number): Promise<void> {
  const root = safePidOf(child)
  if (root === undefined) return
  if (process.platform === 'win32') return killTree(root, 'win32')
  let members = membersOf([root])
  for (const pid of members) kill(pid, 'SIGTERM')
  for (const deadline = now() + graceMs; members.length > 0 && now() < deadline;) {
    await sleepUntil(now() + POLL_MS)
    members = membersOf([root, ...members])
  }
  if (members.length === 0) return
  killGroup(root, process.platform)
  for (const pid of members) kill(pid)
}

/** Ensures that a detached child does not outlive this process. Returns a function that cancels this. */
export function endWithThisProcess(child: ChildProcess): () => void {
  const killChild = (): void => {
    const root = safePidOf(child)
    if (root !== undefined) killTree(root, process.platform)
  }
  // A process that is killed by a signal runs no exit listener, so a watchdog waits for its pipe to close.
  const watchdog =
    process.platform === 'win32'
      ? undefined
      : spawn('/bin/sh', ['-c', 'read -r _; kill -s TERM -- "-$0"', String(child.pid)], {
          detached: true,
          stdio: ['pipe', 'ignore', 'ignore'],
        })
  watchdog?.on('error', () => undefined).unref()
  process.once('exit', killChild)
  const release = (): void => {
    watchdog?.kill()
    process.off('exit', killChild)
  }
  // Once the whole tree has exited, the OS may reuse the child's PID for an unrelated process.
  child.once('exit', () => watchdog && membersOf([child.pid as number]).length === 0 && release())
  return release
}
