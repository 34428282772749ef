import { condition } from '../../engine/declaring/definition.js'
import { loginAttributes } from '../../net/protocols/service-attributes.js'

export const redis = condition({
  name: 'redis',
  summary: 'A Redis or Valkey server has loaded its data and responds.',
  example: "redis('redis://localhost:6379')",
  attributes: loginAttributes('redis://user:password@host:6379/0`, or for TLS `rediss://…'),
  positional: ['url'],
  async evaluate(input, context) {
    const { checkRedis } = await import('../../net/protocols/redis.js')
    return checkRedis(input, context)
  },
})
