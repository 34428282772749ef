import { propertyName, required, searchTerm } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { isKind } from '../../engine/declaring/kinds.js'
import { RESOURCE } from '../kinds.js'
import { StringResource } from '../single/string.js'

export class PropertyResource extends StringResource {
  constructor(
    private readonly property: string,
    value: string | undefined,
  ) {
    super(value)
  }

  override get type(): string {
    return 'propertyresource'
  }

  override get hasText(): boolean {
    return this.value !== undefined
  }

  override get name(): string {
    return this.property
  }

  override get label(): string {
    return `the property ${this.property}`
  }

  /** As in Ant, a property that is not set reads as empty. */
  override async *open(): AsyncIterable<Buffer> {
    if (this.value !== undefined) yield* super.open()
  }

  override toText(): Promise<string> {
    return Promise.resolve(this.value ?? 'null')
  }
}

export const propertyresource = define(RESOURCE, {
  name: 'propertyresource',
  summary: 'The value of a property, as a resource. It exists if the property is set.',
  example: "resourcecontains(propertyresource('os.name'), 'Linux')",
  pure: true,
  exactCase: true,
  attributes: { name: required(searchTerm(propertyName), 'The name of the property.') },
  positional: ['name'],
  async evaluate({ name }, context) {
    const [, form, id = ''] = /^(toString|ant\.refid):(.*)/s.exec(name) ?? []
    const reference = form === undefined ? undefined : context.findReference(id)
    if (!reference) return new PropertyResource(name, context.project.properties.get(name))
    if (form === 'ant.refid' && isKind(reference.definition.kind, RESOURCE))
      return context.dereference(id, RESOURCE)
    return new PropertyResource(name, await context.expand(`\${toString:${id}}`))
  },
})
