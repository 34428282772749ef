import { define } from '../../engine/declaring/definition.js'
import { COLLECTION } from '../kinds.js'
import { FileResource } from '../file-resource.js'
import { patternRulesOf } from './scanning.js'
import { fileSetSlots, scanAttributes } from './scan-input.js'

export const files = define(COLLECTION, {
  name: 'files',
  readsFiles: true,
  summary: 'The files and folders that absolute patterns match.',
  example: "count(files('/var/log/app/*.log')) > 0",
  attributes: scanAttributes,
  positional: ['includes'],
  children: fileSetSlots,
  evaluate: (input, context) => ({
    async resources() {
      const { scanSet } = await import('./scan.js')
      const rules = await patternRulesOf(input, context)
      const found = [
        ...(await scanSet(input, { ...rules, wanted: 'files' }, context)).first,
        ...(await scanSet(input, { ...rules, wanted: 'folders' }, context)).first,
      ]
      // Selectors see the absolute path as the name; everything else sees only its last part.
      return found.map(({ name }) => new FileResource(name, context.project))
    },
  }),
})
