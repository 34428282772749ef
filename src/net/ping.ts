/** The system's ping differs in its flags, and in how it tells silence from not being allowed to ask. */

export interface PingCommand {
  program: string
  args: string[]
}

/** `address` is an IP address, so it cannot be taken for a flag. */
export function pingCommand(address: string, seconds: number, platform: NodeJS.Platform): PingCommand {
  const isV6 = address.includes(':')
  if (platform === 'win32')
    return { program: 'ping', args: ['-n', '1', '-w', String(seconds * 1000), address] }
  const once = ['-n', '-c', '1']
  if (platform === 'linux') return { program: 'ping', args: [...once, '-w', String(seconds), address] }
  // The BSDs' ping6 has no flag for a deadline, and is killed at it instead.
  if (isV6) return { program: 'ping6', args: [...once, address] }
  return { program: 'ping', args: [...once, '-t', String(seconds), address] }
}

/** Whether the host answered; undefined where ping could not ask. */
export function readPing(
  { status, stdout }: { status: number | null; stdout: string },
  address: string,
  platform: NodeJS.Platform,
): boolean | undefined {
  // Windows also ends with 0 when a router answers that the host is unreachable. Only real IPv4 replies have a TTL.
  if (platform === 'win32') return status === 0 && (address.includes(':') || /\bTTL=/i.test(stdout))
  if (status === 0) return true
  // BusyBox ends with 1 for both, but only a ping that was sent has statistics.
  return /\b[1-9]\d* packets transmitted/.test(stdout) ? false : undefined
}
