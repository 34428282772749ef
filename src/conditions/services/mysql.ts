import { condition } from '../../engine/declaring/definition.js'
import { loginAttributes, queryAttribute } from '../../net/protocols/service-attributes.js'

export const mysql = condition({
  name: 'mysql',
  summary: 'A MySQL or MariaDB server has started and accepts logins.',
  example: "mysql('mysql://root@localhost:3306/app', password=env.DB_PASSWORD)",
  attributes: {
    ...loginAttributes('mysql://user:password@host:3306/database?ssl-mode=preferred'),
    ...queryAttribute,
  },
  positional: ['url', 'query'],
  async evaluate(input, context) {
    const { checkMysql } = await import('../../net/protocols/mysql.js')
    return checkMysql(input, context)
  },
})
