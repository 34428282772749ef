import { condition } from '../../engine/declaring/definition.js'
import { loginAttributes, queryAttribute } from '../../net/protocols/service-attributes.js'

export const postgres = condition({
  name: 'postgres',
  summary: 'A PostgreSQL server has started and accepts logins.',
  example:
    "postgres('postgres://app@localhost:5432/app', password=env.DB_PASSWORD, query='select count(*) from migrations')",
  attributes: {
    ...loginAttributes('postgres://user:password@host:5432/database?sslmode=prefer'),
    ...queryAttribute,
  },
  positional: ['url', 'query'],
  async evaluate(input, context) {
    const { checkPostgres } = await import('../../net/protocols/postgres.js')
    return checkPostgres(input, context)
  },
})
