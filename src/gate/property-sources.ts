import type { Run } from '../engine/declaring/project.js'
import type { PropertySource } from '../engine/state/properties.js'
import { builtInProperties, isMachineProperty } from '../java/built-in-properties.js'
import { Families } from '../engine/state/families.js'
import { javaProperties } from '../java/installed-properties.js'

/** The properties that exist without being set. The first source that knows a name answers. */
export const propertySources = (run: Run): PropertySource[] => [
  new Families(run.env, run.secrets),
  builtInProperties(run),
  javaProperties(run),
]

/** Told by the name alone, since to look might start Java. */
export const isBuiltInProperty = (name: string): boolean =>
  isMachineProperty(name) || /^(java|ant|sun|jdk|stdout|stderr)\.|^user\.(script|variant)$/.test(name)
