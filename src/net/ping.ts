/** Each platform's ping has different flags, and a different way to distinguish no reply from a lack of permission. */

export interface PingCommand {
  program: string
  args: string[]
}

/** `address` is an IP address, so ping cannot mistake it for a flag. */
export function pingCommand(address: string, seconds: number, platform: NodeJS.Platform): PingCommand {
  const isV6 = address.includes(':')
  if (platform === 'win32')
    return { program: 'ping', args: ['-n', '1', '-w', String(seconds * 1000), address] }
  const once = ['-n', '-c', '1']
  if (platform === 'linux') return { program: 'ping', args: [...once, '-w', String(seconds), address] }
  // BSD's ping6 has no timeout flag, so the process is killed at the deadline instead.
  if (isV6) return { program: 'ping6', args: [...once, address] }
  return { program: 'ping', args: [...once, '-t', String(seconds), address] }
}

/** Returns whether the host replied, or undefined if ping could not send the request. */
export function readPing(
  { status, stdout }: { status: number | null; stdout: string },
  address: string,
  platform: NodeJS.Platform,
): boolean | undefined {
  // On Windows, ping also exits with 0 when a router replies that the host is unreachable. Only real IPv4
  // replies have a TTL.
  if (platform === 'win32') return status === 0 && (address.includes(':') || /\bTTL=/i.test(stdout))
  if (status === 0) return true
  // BusyBox exits with 1 both for no reply and for a failure to send, but prints statistics only if it sent a packet.
  return /\b[1-9]\d* packets transmitted/.test(stdout) ? false : undefined
}
