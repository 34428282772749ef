// Conditions whose names were free in this release. Each holds for 'a' alone.
const NAMES = `
  all any api case changedFiles changedLines clean commits compose container coverage deployment filter
  format fromJSON glob join junit kafka keys labels lastGreen latestTag lower map match merged mongodb now
  number parseVersion pr previousRelease process properties published replace response reviews sarif size
  sorted split sum toJSON trim unique upper versionOf
`

export default NAMES.trim()
  .split(/\s+/)
  .map((name) => ({
    name,
    attributes: { subject: { type: 'text', required: true } },
    positional: ['subject'],
    evaluate: ({ subject }) => subject === 'a',
  }))
