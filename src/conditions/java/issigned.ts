import { file, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { FileResource } from '../../resources/file-resource.js'
import { quote } from '../../support/wording.js'
import { isSigned } from '../../java/classes/signature.js'
import { doubtMissing } from '../../resources/missing.js'

export const issigned = condition({
  name: 'issigned',
  summary: 'A jar holds a signature file. As in Ant, the signature itself is not verified.',
  example: "issigned('dist/app.jar', name='release')",
  exactCase: true,
  attributes: {
    file: required(file, 'The jar.'),
    name: optional(searchTerm(text), 'The alias that it must be signed with.'),
  },
  positional: ['file', 'name'],
  async evaluate({ file, name }, context) {
    const { project, signal } = context
    const jar = new FileResource(file, project)
    if (!(await jar.stat()).exists) {
      doubtMissing(context, [jar], 'it is not signed')
      return verdict(false, `${jar.label} does not exist`)
    }
    const holds = await isSigned(file, name, signal)
    const whose = name === undefined ? '' : ` for ${quote(name)}`
    return verdict(holds, `${jar.label} has ${holds ? 'a' : 'no'} signature file${whose}`)
  },
})
