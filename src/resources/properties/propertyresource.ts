import { propertyName, required, sought } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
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

  override get name(): string {
    return this.property
  }

  override get label(): string {
    return `the property ${this.property}`
  }

  /** As in Ant, one that is not set reads as empty. */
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
  attributes: { name: required(sought(propertyName), 'The name of the property.') },
  positional: ['name'],
  evaluate: ({ name }, { project }) => new PropertyResource(name, project.properties.get(name)),
})
