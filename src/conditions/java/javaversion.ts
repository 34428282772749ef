import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { specificationVersion } from '../../java/jvm/installation.js'
import { versionTest } from './dewey.js'
import { installedJava } from '../../java/ant/installed-versions.js'

export const javaversion = condition({
  name: 'javaversion',
  summary:
    'The Java in `JAVA_HOME`, else on `PATH`, has this feature version, such as `1.8` or `17`. False if Java is not installed.',
  example: "javaversion(atleast='17')",
  exactCase: true,
  noDescription: true,
  attributes: {
    atleast: optional(searchTerm(text), 'The minimum version.'),
    atmost: optional(searchTerm(text), 'The maximum version.'),
    exactly: optional(searchTerm(text), 'The exact version.'),
  },
  positional: ['atleast'],
  async evaluate(bounds, context) {
    const test = versionTest(bounds)
    if (!test || Object.values(bounds).every((bound) => bound !== undefined))
      throw new GateError('javaversion needs one of atleast, atmost and exactly')
    const java = await installedJava(context)
    if (typeof java === 'string') return verdict(false, java)
    const version = specificationVersion(java.version) ?? java.version
    return test(version, `is ${version} (${java.version} at ${java.place})`)
  },
})
