import { condition } from '../../engine/definition.js'
import { finding } from '../../engine/explanation.js'
import { one } from '../../engine/slots.js'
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
    return finding(exists, `${resource.label} ${exists ? 'exists' : 'does not exist'}`)
  },
})
