/** Everything here is synchronous, since antgate may exit right after an abort. */
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

interface Process {
  pid: number
  parent: number
  session?: number
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL')
  } catch {
    // It has ended by itself.
  }
}

function readProcess(name: string): Process[] {
  try {
    const stat = fs.readFileSync(`/proc/${name}/stat`, 'latin1')
    const [, parent, , session] = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    return [{ pid: Number(name), parent: Number(parent), session: Number(session) }]
  } catch {
    return []
  }
}

function listProcesses(): Process[] {
  if (fs.existsSync('/proc/self/stat'))
    return fs.readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? readProcess(name) : []))
  const { stdout } = spawnSync('/bin/ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'latin1' })
  return Array.from((stdout ?? '').matchAll(/(\d+) +(\d+)/g), ([, pid, parent]) => ({
    pid: Number(pid),
    parent: Number(parent),
  }))
}

/** Kills what is left of the process group that `leader` was started in. Windows has no such groups. */
export function killGroup(leader: number, platform: NodeJS.Platform): void {
  if (platform !== 'win32') kill(-leader)
}

/** Kills a running child and its descendants, even those that left its group, as `timeout` and `setsid` do. */
export function killTree(root: number, platform: NodeJS.Platform): void {
  if (platform === 'win32') {
    const taskkill = path.win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe')
    spawnSync(taskkill, ['/pid', String(root), '/t', '/f'], { stdio: 'ignore', windowsHide: true })
    return kill(root)
  }
  const processes = listProcesses()
  const tree = new Set([root])
  for (const member of tree) {
    for (const { pid, parent, session } of processes)
      if (parent === member || session === member) tree.add(pid)
  }
  killGroup(root, platform)
  tree.forEach(kill)
}
