export type Result = 'true' | 'false' | 'error';
export interface Location {
    /** The path relative to the workspace, if the source came from a file. */
    file?: string;
    line: number;
    column: number;
}
export interface Link {
    title: string;
    url: string;
}
/** One condition, with its result and reason. */
export interface Explanation {
    name: string;
    /** The result is `skipped` if short-circuiting left the condition unevaluated. */
    result: Result | 'skipped';
    reason: string;
    links?: Link[];
    /** The messages of the check's doubts that arose here. */
    doubts?: string[];
    children?: Explanation[];
}
/** A warning that a pass rests on something missing, or on something else that the author probably did not intend. */
export interface Doubt {
    /** The cause, and how to state the intent explicitly. */
    message: string;
    location: Location;
    /** `strict` has turned the doubt into the check's error. */
    isError?: boolean;
}
/** Lines that help to explain a failure, such as a program's last output. */
export interface Evidence {
    title: string;
    /** A line `…` marks where lines were left out. */
    lines: string[];
}
export interface Problem {
    message: string;
    location?: Location;
    /** The source line, and a line with a caret under the column. */
    excerpt?: [string, string];
    /** Set only for an error that does not belong to a check. */
    evidence?: Evidence[];
}
/** What the checker finds in a source before it runs. */
export interface SourceProblem {
    /** An error can only fail when it is evaluated. A warning evaluates, but cannot mean what it says. */
    severity: 'error' | 'warning';
    /** The code stays the same in later releases, while the message may change. */
    code: string;
    message: string;
    /** The path relative to the workspace, if the source came from a file. */
    file?: string;
    /** Lines and columns count from 1, and the end is just past the last character. */
    range: Record<'start' | 'end', {
        line: number;
        column: number;
    }>;
    /** The text to put in place of the range. */
    fix?: string;
    /** The source line, and a line with a caret under the column. */
    excerpt?: [string, string];
}
export interface CheckReport {
    name: string;
    /** Whether the source named the check. Only named checks have outputs. */
    named: boolean;
    advisory: boolean;
    /** This is a value entry, `name = …`, and does not count as a check. */
    isValue?: boolean;
    result: Result;
    /** The deciding reason. */
    reason: string;
    /** The `else` message, if the check did not pass. */
    message?: string;
    /** A summary of the wait, such as `not ready after 60s, 74 attempts`. */
    note?: string;
    timedOut: boolean;
    attempts: number;
    location: Location;
    doubts?: Doubt[];
    /** Set only if the check did not pass. */
    evidence?: Evidence[];
    explanation?: Explanation;
}
export interface Report {
    result: Result;
    /** Whether `result` is `true`. The text `'false'` is truthy, so test this. */
    passed: boolean;
    /** The deciding reason, on one line. */
    reason: string;
    timedOut: boolean;
    attempts: number;
    elapsedMs: number;
    /** The names of the checks that kept the gate from passing. */
    failed: string[];
    checks: CheckReport[];
    /** The properties that XML tasks such as `<condition>` and `<available>` set. */
    properties: Record<string, string>;
    /** The values of the value entries, with lists and objects as JSON. */
    values: Record<string, string>;
    /** The names in `assume` that the run used. */
    assumed?: string[];
    /** All warnings, with the doubts first. */
    warnings: string[];
    /** With `validate`, all the checker's problems. In a run, the checker's errors that were not reached. */
    problems?: SourceProblem[];
    /** The first error, if `result` is `error`. */
    error?: Problem;
    /** What was left out to fit GitHub's limit on outputs. */
    cut?: string;
}
