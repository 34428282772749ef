// Conditions whose names were free in this release. Each holds for 'a' alone.
const NAMES = `
  api case changedLines clean deployment junit keys map parseVersion pr response reviews sarif sorted
`

export default NAMES.trim()
  .split(/\s+/)
  .map((name) => ({
    name,
    attributes: { subject: { type: 'text', required: true } },
    positional: ['subject'],
    evaluate: ({ subject }) => subject === 'a',
  }))
