import { flag, long, optional, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { RESOURCE } from '../kinds.js'
import { ABSENT, Resource, type ResourceInfo } from '../resource.js'

class DescribedResource extends Resource {
  constructor(
    readonly name: string,
    private readonly info: ResourceInfo,
  ) {
    super()
  }

  get label(): string {
    return `the resource ${this.name}`
  }

  stat(): Promise<ResourceInfo> {
    return Promise.resolve(this.info)
  }

  open(): never {
    throw new GateError(`${this.label} has no content; use file, url or string`)
  }
}

export const resource = define(RESOURCE, {
  name: 'resource',
  summary: 'Refers to any resource by `refid`. Without `refid`, it has only these attributes and no content.',
  example: '<file id="notes" file="NOTES.md"/><resourceexists><resource refid="notes"/></resourceexists>',
  pure: true,
  exactCase: true,
  attributes: {
    name: optional(text, 'Its name.', '(anonymous)'),
    exists: optional(flag, 'Whether it exists.', true),
    directory: optional(flag, 'Whether it is a folder.', false),
    size: optional(long, 'Its size in bytes; -1 is unknown.', -1),
    lastmodified: optional(long, 'When it was changed, in milliseconds since 1970.', 0),
  },
  positional: ['name'],
  evaluate({ name, exists, directory, size, lastmodified }) {
    const known = exists ? { size: Math.max(size, -1), modified: Math.max(lastmodified, 0) } : ABSENT
    return new DescribedResource(name, { ...known, exists, directory })
  },
})
