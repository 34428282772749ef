// The lines of `start` run one after the other, which surprises those who put a server on each.
import fs from 'node:fs'

const ENDS_AT_ONCE =
  /^((cd|export|set|unset|source|\.|echo|printf|mkdir|rm|cp|touch|trap)\s[^&;|]*$|\w+=\S*$)/

/** A shell makes way for its last command. Where there is no /proc, that cannot be seen. */
function hasMadeWay(pid: number, command: string): boolean {
  try {
    return !fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(command)
  } catch {
    return false
  }
}

/** For a command that still runs: a hint, if one of its lines may be holding up the next. */
export function hintAboutLines(command: string, pid: number, platform: NodeJS.Platform): string | undefined {
  const lines = command
    .replace(/(\\|&&|\|)[ \t]*\r?\n/g, '$1 ')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'))
  const holdsUp = lines.slice(0, -1).some((line) => !line.endsWith('&') && !ENDS_AT_ONCE.test(line))
  if (!holdsUp || hasMadeWay(pid, command.replaceAll('\r\n', '\n'))) return undefined
  const advice =
    platform === 'win32'
      ? 'give each a step of its own'
      : 'end the first line with &, or give each a step of its own'
  return `each line of start waits for the one above it to end; for two servers, ${advice}`
}
