import type { Context } from '../../../engine/declaring/context.js'
import { equalsIgnoreCase } from '../../../support/java-text.js'
import { quote } from '../../../support/wording.js'

export function doubtLetterCase(wanted: string, tags: string[], context: Context): void {
  const similar = tags.find((tag) => tag !== wanted && equalsIgnoreCase(tag, wanted))
  if (similar)
    context.doubt(
      `the tag ${quote(similar)} differs from ${quote(wanted)} only in letter case; write it as it is`,
      {
        evenIfFalse: true,
      },
    )
}
