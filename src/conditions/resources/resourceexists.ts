import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { one } from '../../engine/declaring/slots.js'
import { RESOURCE } from '../../resources/kinds.js'

export const resourceexists = condition({
  name: 'resourceexists',
  summary: 'Whether a resource exists.',
  example: "resourceexists(zipentry('app.jar', 'META-INF/LICENSE'))",
  pure: true,
  exactCase: true,
  children: { resource: one(RESOURCE, 'The resource.') },
  async evaluate({ resource }) {
    const { exists } = await resource.peek()
    return verdict(exists, `${resource.label} ${exists ? 'exists' : 'does not exist'}`)
  },
})
