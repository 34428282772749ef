import { condition } from '../../engine/declaring/definition.js'
import { loginAttributes } from '../../net/protocols/service-attributes.js'

export const mongodb = condition({
  name: 'mongodb',
  summary: 'A MongoDB deployment has a writable primary, or the member that the URL asks for.',
  example: "mongodb('mongodb://localhost:27017')",
  attributes: loginAttributes('mongodb://user:password@host:27017/database?replicaSet=rs0'),
  positional: ['url'],
  async evaluate(input, context) {
    const { checkMongodb } = await import('../../net/protocols/mongodb.js')
    return checkMongodb(input, context)
  },
})
