/** All that needs GitHub's API or git, as one chunk that the declarations load on first use. */
export { judgeChanges } from './changes/judge-changes.js'
export { judgeChecks } from './ci/judge-checks.js'
export { judgeWorkflow } from './ci/judge-workflow.js'
export { readRemoteFile } from './records/contents.js'
export { tallyIssues } from './records/issues.js'
export { judgeLabel, tallyApprovals } from './records/pull-requests.js'
export { judgeTag, tallyBehind } from './records/refs.js'
export { findLatestRelease, judgeRelease } from './records/releases.js'
