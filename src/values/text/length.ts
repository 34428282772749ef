import { asText, isList } from '../../engine/answers/value.js'
import { anyValue, required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { FileResource } from '../../resources/file-resource.js'
import { resolveFile } from '../../support/paths.js'
import { isQuotable, quote } from '../../support/wording.js'

export const length = valueFunction({
  name: 'length',
  summary: 'The number of characters in a text, or of items in a list. For a file, use `size`.',
  example: 'length(trim(github.event.pull_request.body)) >= 20',
  pure: true,
  attributes: { text: required({ ...anyValue, name: 'text', takesCondition: false }, 'The text or list.') },
  positional: ['text'],
  async evaluate({ text: value }, context) {
    if (isList(value)) return value.length
    const text = asText(value)
    const { project } = context
    const mayBePath = isQuotable(text) && /^[^\0\n]*[./][^\0\n]*$/.test(text)
    const stats =
      mayBePath && (await new FileResource(resolveFile(project, text), project).stat().catch(() => undefined))
    if (context.written('text') === 'literal' ? mayBePath : stats && stats.exists && !stats.directory)
      context.doubt(
        `${quote(text)} is measured as text; for the file write size(…), and for the text (…).length`,
      )
    return [...text].length
  },
})
