import { lengthAttributes, lengthSlots, measure, type Measurement } from '../../conditions/files/length.js'
import { doubtUnmeasured } from '../../conditions/files/length-doubts.js'
import { optional, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { decide } from '../../engine/declaring/decide.js'
import { javaTrim } from '../../support/java-text.js'
import { endsSnippet, has } from './claims.js'

async function listSizes({ parts }: Measurement, platform: NodeJS.Platform): Promise<string> {
  const lines = parts.map(
    async ({ resource, size }) => `${await resource.toText()} : ${size < 0 ? 'unknown' : size}`,
  )
  return javaTrim((await Promise.all(lines)).join(platform === 'win32' ? '\r\n' : '\n'))
}

export const length = task({
  name: 'length',
  summary:
    'Sets a property, and an output of the same name, to the length of a text or the size of resources.',
  example: '<length property="bundle-size" file="dist/app.js"/>',
  pure: true,
  isStatementHere: (element, place) =>
    has(element, 'length')
      ? has(element, 'property') && !endsSnippet(place)
      : has(element, 'property') || place.inProject,
  attributes: {
    property: optional(text, 'The property to set. Without it, the length goes to the log.'),
    ...lengthAttributes,
  },
  children: lengthSlots,
  async evaluate(input, context) {
    const { property, string, mode } = input
    const measured = await measure(input, context)
    if (string === undefined) doubtUnmeasured(measured.parts, context)
    const isList = mode === 'each' && string === undefined
    const value = isList ? await listSizes(measured, context.project.platform) : String(measured.total)
    if (property === undefined) return context.project.echo(value)
    return decide(context, verdict(true, measured.seen), property, value)
  },
})
