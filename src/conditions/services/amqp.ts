import { condition } from '../../engine/declaring/definition.js'
import { loginAttributes } from '../../net/protocols/service-attributes.js'

export const amqp = condition({
  name: 'amqp',
  summary: 'An AMQP 0-9-1 broker such as RabbitMQ accepts connections.',
  example: "amqp('amqp://guest:guest@localhost:5672')",
  attributes: loginAttributes('amqp://user:password@host:5672/vhost`, or for TLS `amqps://…'),
  positional: ['url'],
  async evaluate(input, context) {
    const { checkAmqp } = await import('../../net/protocols/amqp.js')
    return checkAmqp(input, context)
  },
})
