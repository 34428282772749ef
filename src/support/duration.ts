import { GateError } from './errors.js'
import { quote } from './wording.js'

const UNIT_MS: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
}
const BARE_SECONDS = /^\d+(\.\d+)?$/
const PART = /(\d+(?:\.\d+)?) ?(ms|s|m|h|d|w) ?/gy

/** Reads `500ms`, `90s`, `2m30s`, `1h` or `30d` as milliseconds; a bare number is seconds. */
export function parseDuration(text: string): number {
  const trimmed = text.trim().toLowerCase()
  if (BARE_SECONDS.test(trimmed)) return Number(trimmed) * 1000
  const parts = [...trimmed.matchAll(PART)]
  if (parts.length === 0 || parts.map((part) => part[0]).join('') !== trimmed) {
    throw new GateError(`${quote(text)} is not a duration; write it like 500ms, 90s, 2m30s or 1h`)
  }
  return parts.reduce((sum, [, amount, unit = '']) => sum + Number(amount) * (UNIT_MS[unit] ?? 0), 0)
}

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)}ms`
  if (ms < 9950) return `${Math.round(ms / 100) / 10}s`
  const seconds = Math.round(ms / 1000)
  if (seconds < 120) return `${seconds}s`
  const parts = {
    d: Math.floor(seconds / 86_400),
    h: Math.floor(seconds / 3600) % 24,
    m: Math.floor(seconds / 60) % 60,
    s: seconds % 60,
  }
  return Object.entries(parts)
    .map(([unit, amount]) => (amount ? `${amount}${unit}` : ''))
    .join('')
}
