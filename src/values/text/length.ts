import { NUMBER } from '../../engine/model/types.js'
import { asText } from '../../engine/model/reading.js'
import { isList } from '../../engine/model/value.js'
import { anyValue, required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { statIfThere } from '../../support/read-file.js'
import { resolveFile } from '../../support/paths.js'
import { isQuotable, quote } from '../../support/wording.js'

export const length = valueFunction({
  name: 'length',
  summary: 'The number of characters in a text, or of items in a list. For a file, use `size`.',
  example: 'length(trim(github.event.pull_request.body)) >= 20',
  gives: NUMBER,
  isFoldable: true,
  pure: true,
  attributes: { text: required({ ...anyValue, name: 'text', takesCondition: false }, 'The text or list.') },
  positional: ['text'],
  async evaluate({ text: value }, context) {
    if (isList(value)) return value.length
    const text = asText(value)
    const { project } = context
    const mayBePath = isQuotable(text) && /^[^\0\n]*[./][^\0\n]*$/.test(text)
    const isFile = async (): Promise<boolean> =>
      (await statIfThere(resolveFile(project, text), text).catch(() => undefined))?.isFile() ?? false
    if (mayBePath && (context.formOf('text') === 'literal' || (await isFile())))
      context.doubt(
        `${quote(text)} is measured as text; for the file write size(…), and for the text (…).length`,
      )
    return [...text].length
  },
})
