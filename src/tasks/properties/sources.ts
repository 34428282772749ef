import type { Run } from '../../engine/project.js'
import type { PropertySource } from '../../engine/properties.js'
import { builtInProperties } from './built-in.js'
import { Families } from './families.js'
import { javaProperties } from './java.js'

/** The properties that exist without being set. The first source that knows a name answers. */
export const propertySources = (run: Run): PropertySource[] => [
  new Families(run.env, run.secrets),
  builtInProperties(run),
  javaProperties(run),
]
