import { file, optional, required, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'

const attributes = {
  property: required(text, 'The property to set.'),
  file: required(file, 'The path, which need not exist.'),
}

export const dirname = task({
  name: 'dirname',
  summary: 'Sets a property to the absolute path of the parent folder of a path.',
  example: '<dirname property="parent" file="${basedir}"/><available file="${parent}"/>',
  pure: true,
  attributes,
  evaluate({ property, file }, { project }) {
    const parent = pathRules(project.platform).dirname(file)
    if (parent !== file) project.properties.set(property, parent)
  },
})

function withoutSuffix(name: string, suffix: string): string {
  if (!name.endsWith(suffix)) return name
  const stem = name.slice(0, -suffix.length)
  return suffix.startsWith('.') ? stem : stem.replace(/\.$/, '')
}

export const basename = task({
  name: 'basename',
  summary: 'Sets a property to the last part of a path.',
  example: '<basename property="name" file="lib/app.jar" suffix="jar"/><equals arg1="${name}" arg2="app"/>',
  pure: true,
  attributes: { ...attributes, suffix: optional(text, 'A suffix to remove, with or without its dot.') },
  evaluate({ property, file, suffix }, { project }) {
    if (suffix === '') throw new GateError('suffix is empty; leave it out', { attribute: 'suffix' })
    const name = pathRules(project.platform).basename(file)
    project.properties.set(property, suffix === undefined ? name : withoutSuffix(name, suffix))
  },
})
