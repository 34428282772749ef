/** All that needs GitHub's API or git, as one chunk that the declarations load on first use. */
export { judgeChanges } from './changes/judge-changes.js'
export { judgeChecks } from './ci/judge-checks.js'
export { judgeWorkflow } from './ci/judge-workflow.js'
export { tallyIssues } from '../../github/records/issues.js'
export { judgeLabel, tallyApprovals } from '../../github/records/pull-requests.js'
export { judgeTag, tallyBehind } from '../../github/records/refs.js'
export { findLatestRelease, judgeRelease } from '../../github/records/releases.js'
