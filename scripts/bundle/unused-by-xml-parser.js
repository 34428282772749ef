// Stands in for two packages that fast-xml-parser needs only to expand entities, which src/syntax/xml does itself.
export const [XML, HTML, COMMON_HTML, CURRENCY, ENTITY_ACTION] = [{}, {}, {}, {}, {}]

export function isUnsafe() {
  throw new Error('fast-xml-parser was asked to expand entities')
}

export class EntityDecoder {
  reset() {}
  setXmlVersion() {}
  decode = isUnsafe
}
