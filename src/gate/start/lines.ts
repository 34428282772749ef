// The lines of `start` run in sequence, which surprises users who start one server on each line.
import fs from 'node:fs'

const ENDS_AT_ONCE =
  /^((cd|export|set|unset|source|\.|echo|printf|mkdir|rm|cp|touch|trap)\s[^&;|]*$|\w+=\S*$)/

/** Whether the shell has replaced itself with its last command, by exec. Without /proc this cannot be detected. */
function hasExeced(pid: number, command: string): boolean {
  try {
    return !fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(command)
  } catch {
    return false
  }
}

/** Returns a hint if one line of a running command may be blocking the next line. */
export function hintAboutLines(command: string, pid: number, platform: NodeJS.Platform): string | undefined {
  const lines = command
    .replace(/(\\|&&|\|)[ \t]*\r?\n/g, '$1 ')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'))
  const mayBlock = lines.slice(0, -1).some((line) => !line.endsWith('&') && !ENDS_AT_ONCE.test(line))
  if (!mayBlock || hasExeced(pid, command.replaceAll('\r\n', '\n'))) return undefined
  const advice =
    platform === 'win32'
      ? 'give each a step of its own'
      : 'end the first line with &, or give each a step of its own'
  return `each line of start waits for the one above it to end; for two servers, ${advice}`
}
