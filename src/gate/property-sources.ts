import type { Run } from '../engine/declaring/project.js'
import type { PropertySource } from '../engine/state/properties.js'
import { builtInProperties, isMachineProperty } from '../java/built-in-properties.js'
import { RunnerContexts } from '../engine/state/runner-contexts.js'
import { javaProperties } from '../java/installed-properties.js'

/** Lists the sources of built-in properties. The first source that has a name wins. */
export const propertySources = (run: Run): PropertySource[] => [
  new RunnerContexts(run.env, run.secrets),
  builtInProperties(run),
  javaProperties(run),
]

/** Decides by the name alone, because looking up the value might start Java. */
export const isBuiltInProperty = (name: string): boolean =>
  isMachineProperty(name) || /^(java|ant|sun|jdk|stdout|stderr)\.|^user\.(script|variant)$/.test(name)
