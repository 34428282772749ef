/** Notes doubts about verdicts that hold only because files or resources are missing. */
import type { Context } from '../engine/declaring/context.js'
import { listSome } from '../support/wording.js'
import type { Resource } from './resource.js'

function doubt(context: Context, cause: string, inExpression: string, inXml: string): void {
  const test = context.element.syntax === 'xml' ? inXml : inExpression
  context.doubt(`${cause}; if that is meant, ask ${test} first`)
}

/** `effect` is the phrase that follows "so" in the message, such as `it counts as 0 bytes`. */
export function doubtMissing(context: Context, missing: readonly Resource[], effect: string): void {
  const [first] = missing
  if (!first) return
  const cause = `${listSome(missing.map(({ label }) => label))} ${missing.length > 1 ? 'do' : 'does'} not exist, so ${effect}`
  if (first.path === undefined) doubt(context, cause, 'resourceexists(…)', '<resourceexists>')
  else doubt(context, cause, `exists('${first.label}')`, '<available>')
}

/** Notes a doubt about a pattern or a collection that has too few members. */
export const doubtFew = (context: Context, cause: string, test = 'count(…)'): void =>
  doubt(context, cause, test, '<resourcecount>')

/** Notes a doubt about a content comparison that was given a folder. */
export const doubtFolder = (context: Context, { label }: Resource): void =>
  context.doubt(
    `${label} is a folder, which matches nothing; to compare folders, count a fileset with the selector different`,
  )
