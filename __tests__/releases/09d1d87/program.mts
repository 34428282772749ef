import { check, evaluate } from 'antgate'

const problems = await check("exits('a')", { properties: { stage: 'prod' } })
export const rows = problems.map(({ severity, code, message, range, fix = '' }) => {
  const level: 'error' | 'warning' = severity
  const line: number = range.start.line
  return [level, code.length, message.trim(), line, range.end.column, fix.trim()]
})

const report = await evaluate('checks()', { assume: { checks: true, versionOf: '1.4.0' } })
export const assumed: string[] = report.assumed ?? []
