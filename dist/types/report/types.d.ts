export type Result = 'true' | 'false' | 'error';
export interface Location {
    /** From the workspace, where the source came from a file. */
    file?: string;
    line: number;
    column: number;
}
export interface Link {
    title: string;
    url: string;
}
/** One condition, with what it saw. */
export interface Explanation {
    name: string;
    /** `skipped` where short-circuiting passed it over. */
    result: Result | 'skipped';
    reason: string;
    links?: Link[];
    /** The messages of the check's doubts that arose here. */
    doubts?: string[];
    children?: Explanation[];
}
/** Something that a verdict rests on, and that most sources don't mean. */
export interface Doubt {
    /** The cause, and the spelling that makes it explicit. */
    message: string;
    location: Location;
    /** `strict` has made it the check's error. */
    isError?: boolean;
}
/** Lines that back a failure up, such as a program's last ones. */
export interface Evidence {
    title: string;
    /** A line `…` stands where more was left out. */
    lines: string[];
}
export interface Problem {
    message: string;
    location?: Location;
    /** The line of the source, and under it a caret. */
    excerpt?: [string, string];
    /** For an error that is no check's. */
    evidence?: Evidence[];
}
/** What the checker finds in a source before it runs. */
export interface SourceProblem {
    /** An error can only fail when it is evaluated. A warning evaluates, but cannot mean what it says. */
    severity: 'error' | 'warning';
    /** Stays the same in later releases, which the message may not. */
    code: string;
    message: string;
    /** From the workspace, where the source came from a file. */
    file?: string;
    /** Lines and columns count from 1, and the end is just past the last character. */
    range: Record<'start' | 'end', {
        line: number;
        column: number;
    }>;
    /** The text to put in place of the range. */
    fix?: string;
    /** The line of the source, and under it a caret. */
    excerpt?: [string, string];
}
export interface CheckReport {
    name: string;
    /** Whether the source gave it this name. Only such checks have outputs. */
    named: boolean;
    advisory: boolean;
    /** It is a value entry, `name = …`, and counts as no check. */
    isValue?: boolean;
    result: Result;
    /** The deciding reason. */
    reason: string;
    /** What its `else` says to do, where it did not pass. */
    message?: string;
    /** How its wait went. */
    note?: string;
    timedOut: boolean;
    attempts: number;
    location: Location;
    doubts?: Doubt[];
    /** Only where it did not pass. */
    evidence?: Evidence[];
    explanation?: Explanation;
}
export interface Report {
    result: Result;
    /** Whether `result` is `true`. The text `'false'` is truthy, so test this. */
    passed: boolean;
    /** One line. */
    reason: string;
    timedOut: boolean;
    attempts: number;
    elapsedMs: number;
    /** The names of the checks that kept it from passing. */
    failed: string[];
    checks: CheckReport[];
    /** What the XML's deciding tasks set. */
    properties: Record<string, string>;
    /** What the value entries are, with lists and objects as JSON. */
    values: Record<string, string>;
    /** The names in `assume` that the result rests on. */
    assumed?: string[];
    /** Doubts come first. */
    warnings: string[];
    /** With `validate`, all that the checker found; in a run, its errors that were not reached. */
    problems?: SourceProblem[];
    /** The first error, where `result` is `error`. */
    error?: Problem;
    /** What was left out to fit GitHub's limit on outputs. */
    cut?: string;
}
