import { optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { asText } from '../../engine/model/reading.js'
import { isList, type Value } from '../../engine/model/value.js'
import { tlsAttributes } from '../../net/request-attributes.js'

const brokerList = {
  name: 'text',
  parse: (value: Value) => (isList(value) ? value.map(asText).join(',') : asText(value)),
}

export const kafka = condition({
  name: 'kafka',
  summary: 'A Kafka cluster has a broker. With `topic`, every partition of that topic also has a leader.',
  example: "kafka('localhost:9092', topic='orders')",
  attributes: {
    brokers: required(
      searchTerm(brokerList),
      'The bootstrap servers, as `host:port,host:port`, or for TLS `SSL://host:port`.',
    ),
    topic: optional(searchTerm(text), 'A topic that must exist. It is never created.'),
    ...tlsAttributes,
  },
  positional: ['brokers', 'topic'],
  async evaluate(input, context) {
    const { checkKafka } = await import('../../net/protocols/kafka.js')
    return checkKafka(input, context)
  },
})
