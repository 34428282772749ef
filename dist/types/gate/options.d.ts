/** `500ms`, `90s`, `2m30s` or `1h`. A bare number is seconds. */
export type Duration = string | number;
/** The action's inputs, under their names in camel case. An empty text counts as absent. */
export interface Options {
    /** A file that holds the source, in place of the source itself. */
    file?: string;
    /** With an Ant project: run this target, after its `depends`. */
    target?: string;
    /** An object, or `name=value` lines. They win over `<property>`. One that is undefined or null is not set. */
    properties?: Readonly<Record<string, string | number | boolean | undefined | null>> | string;
    /** A Java `.properties` file, or a dotenv file. */
    propertiesFile?: string;
    /** Ant's `basedir`. The default is `GITHUB_WORKSPACE`, else the current folder. */
    workingDirectory?: string;
    /** Retry until true, for at most this long. */
    wait?: Duration;
    /** A fixed pause between attempts. */
    interval?: Duration;
    /** While waiting, a check passes only after staying true this long. */
    stableFor?: Duration;
    /** A shell command, run in the background before the wait. If it fails, the result is `error`. */
    start?: string;
    /** An expression that ends the wait, as false, once it holds. */
    abortIf?: string;
    /** Makes every doubt an error. */
    strict?: boolean;
    /** Paths of JavaScript modules that add conditions. */
    plugins?: readonly string[];
    /** For the GitHub conditions. The default is `GITHUB_TOKEN`, else `GH_TOKEN`. */
    token?: string;
    /** The check run that `checks()` must not wait for. */
    checkRunId?: string;
    /** Parse and check the source, but run nothing. */
    validate?: boolean;
    /**
     * For tests: what stands in for a function or an entry of the checklist, by its name.
     * A value is read as the type that the name gives. `null` is an absent one.
     */
    assume?: Readonly<Record<string, string | number | boolean | object | null | undefined>>;
    /** Stands in for `process.env`. */
    env?: Readonly<Record<string, string | undefined>>;
    /** Ends the evaluation, with the result `error`. */
    signal?: AbortSignal;
    /** Gets what `<echo>` says and the progress of a wait, a line at a time. */
    onLog?: (line: string) => void;
}
/** What `check` may be told of the run to come. It loads no plugin, but with `plugins` lets their names through. */
export type CheckOptions = Pick<Options, 'properties' | 'env' | 'plugins' | 'target'>;
