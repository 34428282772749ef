import type { Cursor } from './cursor.js'
import type { Entities } from './entities.js'

/** Skips to the next character of `stops` that is outside quotes. */
function skipUntil(cursor: Cursor, stops: string, start: number): void {
  while (!stops.includes(cursor.text[cursor.offset] ?? '\0')) {
    if (cursor.done) cursor.fail('the DOCTYPE is never closed', start)
    if (cursor.startsWith('"') || cursor.startsWith("'")) cursor.quoted('a value')
    else cursor.offset++
  }
}

function readEntity(cursor: Cursor, entities: Entities): void {
  cursor.skipSpace()
  if (cursor.startsWith('%')) return
  const name = cursor.name("the entity's name")
  cursor.skipSpace()
  const isExternal = cursor.startsWith('SYSTEM') || cursor.startsWith('PUBLIC')
  entities.declare(name, isExternal ? undefined : cursor.quoted("the entity's value"))
}

function readDeclaration(cursor: Cursor, entities: Entities): void {
  const start = cursor.offset
  if (cursor.take('<!--')) return void cursor.until('-->', 'the comment', start)
  if (cursor.take('<?')) return void cursor.until('?>', 'the processing instruction', start)
  if (cursor.take('%')) {
    cursor.fail(
      `%${cursor.name('a name')}; is a parameter entity, and those are never fetched or expanded`,
      start,
    )
  }
  if (cursor.take('<!ENTITY')) readEntity(cursor, entities)
  else if (!cursor.take('<!')) cursor.expected('a declaration or ]')
  const isAttributeList = cursor.startsWith('ATTLIST')
  const bodyStart = cursor.offset
  skipUntil(cursor, '>', start)
  if (isAttributeList && /["']/.test(cursor.text.slice(bodyStart, cursor.offset))) {
    cursor.fail('default attribute values in a DOCTYPE are not supported; write them on the elements', start)
  }
  cursor.offset++
}

/** Reads what follows `<!DOCTYPE`. An external DTD is skipped, and never fetched. */
export function readDoctype(cursor: Cursor, entities: Entities, start: number): void {
  skipUntil(cursor, '[>', start)
  if (cursor.take('[')) {
    for (cursor.skipSpace(); !cursor.take(']'); cursor.skipSpace()) readDeclaration(cursor, entities)
    cursor.skipSpace()
  }
  if (!cursor.take('>')) cursor.expected('the > that ends the DOCTYPE')
}
