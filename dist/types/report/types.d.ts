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
    children?: Explanation[];
}
export interface Problem {
    message: string;
    location?: Location;
    /** The line of the source, and under it a caret. */
    excerpt?: [string, string];
}
export interface CheckReport {
    name: string;
    /** Whether the source gave it this name. Only such checks have outputs. */
    named: boolean;
    advisory: boolean;
    result: Result;
    /** The deciding reason. */
    reason: string;
    /** How its wait went. */
    note?: string;
    timedOut: boolean;
    attempts: number;
    location: Location;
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
    warnings: string[];
    /** The first error, where `result` is `error`. */
    error?: Problem;
    /** What was left out to fit GitHub's limit on outputs. */
    cut?: string;
}
