// Describes the parser in src/syntax/xml as SAX, JAXP and Xerces features. None of them can be switched.
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { quote } from '../../support/wording.js'

const SAX = 'http://xml.org/sax/features/'
const XERCES = 'http://apache.org/xml/features/'
const JAXP = 'http://javax.xml.XMLConstants/'

const under = (prefix: string, names: string): string[] => names.split(/\s+/).map((name) => prefix + name)

const ALWAYS_ON = [
  ...under(SAX, 'namespaces string-interning'),
  `${XERCES}allow-java-encodings`,
  `${JAXP}feature/secure-processing`,
]

const ALWAYS_OFF = [
  ...under(
    SAX,
    `validation namespace-prefixes xmlns-uris external-general-entities external-parameter-entities
    lexical-handler/parameter-entities resolve-dtd-uris unicode-normalization-checking use-entity-resolver2`,
  ),
  ...under(
    XERCES,
    `continue-after-fatal-error disallow-doctype-decl generate-synthetic-annotations honour-all-schemaLocations
    namespace-growth nonvalidating/load-dtd-grammar nonvalidating/load-external-dtd scanner/notify-builtin-refs
    scanner/notify-char-refs standard-uri-conformant validate-annotations warn-on-duplicate-entitydef
    xinclude xinclude/fixup-base-uris xinclude/fixup-language`,
  ),
  ...under(
    `${XERCES}validation/`,
    `dynamic schema schema-full-checking schema/augment-psvi schema/element-default schema/normalized-value
    balance-syntax-trees id-idref-checking identity-constraint-checking unparsed-entity-checking
    warn-on-duplicate-attdef warn-on-undeclared-elemdef`,
  ),
  `${JAXP}feature/useCatalog`,
]

/** These properties limit the protocols that may be fetched. The parser fetches nothing, so any value is satisfied. */
const ACCESS_LIMITS = under(`${JAXP}property/`, 'accessExternalDTD accessExternalSchema')

/** These properties are hints for validation. A non-validating parser accepts and ignores them, as Ant's does. */
const SCHEMA_HINTS = under(
  'http://apache.org/xml/properties/schema/',
  'external-schemaLocation external-noNamespaceSchemaLocation',
)

export function featureSupport(feature: string, wanted: boolean): Verdict {
  const isOn = ALWAYS_ON.includes(feature)
  if (!isOn && !ALWAYS_OFF.includes(feature))
    return verdict(false, `antgate's XML parser does not know the feature ${quote(feature)}`)
  const seen = `antgate's XML parser always has ${feature} ${isOn ? 'on' : 'off'}`
  return verdict(isOn === wanted, isOn === wanted ? seen : `${seen}, wanted ${wanted ? 'on' : 'off'}`)
}

export function propertySupport(property: string, value: string): Verdict {
  if (ACCESS_LIMITS.includes(property))
    return verdict(true, `antgate's XML parser fetches nothing, so it keeps to ${property}=${quote(value)}`)
  if (SCHEMA_HINTS.includes(property))
    return verdict(
      true,
      `${property} is only a hint, which antgate's XML parser ignores as it does not validate`,
    )
  return verdict(false, `antgate's XML parser does not know the property ${quote(property)}`)
}
