import { optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { isAntTrue } from '../../support/java-text.js'

export const parsersupports = condition({
  name: 'parsersupports',
  summary: "antgate's own XML parser supports a SAX feature or property with this value.",
  example: "parsersupports('http://xml.org/sax/features/namespaces')",
  exactCase: true,
  pure: true,
  attributes: {
    feature: optional(searchTerm(text), 'The URI of a feature.'),
    property: optional(searchTerm(text), 'The URI of a property, in place of `feature`.'),
    value: optional(text, "The value to try. A feature's default is `true`."),
  },
  positional: ['feature', 'value'],
  async evaluate({ feature, property, value }) {
    if ((feature === undefined) === (property === undefined))
      throw new GateError('parsersupports needs either feature or property')
    const { featureSupport, propertySupport } = await import('./parser-features.js')
    if (feature !== undefined) return featureSupport(feature, isAntTrue(value ?? 'true'))
    if (value === undefined) throw new GateError('parsersupports needs value beside property')
    return propertySupport(property ?? '', value)
  },
})
