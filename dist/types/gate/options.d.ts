/** `500ms`, `90s`, `2m30s` or `1h`. A bare number is seconds. */
export type Duration = string | number;
/** The action's inputs, under their names in camel case. An empty text counts as absent. */
export interface Options {
    /** A file that holds the source, in place of the source itself. */
    file?: string;
    /** With an Ant project: run this target, after its `depends`. */
    target?: string;
    /** An object, or `name=value` lines. These override `<property>`. A value of undefined or null is not set. */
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
    /** A shell command that runs in the background during the wait. If the command fails, the result is `error`. */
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
     * For tests, replaces the result of a function or a checklist entry, by name. Each value is parsed as the type of
     * what it replaces, and `null` means absent.
     */
    assume?: Readonly<Record<string, string | number | boolean | object | null | undefined>>;
    /** Replaces `process.env`. */
    env?: Readonly<Record<string, string | undefined>>;
    /** Ends the evaluation, with the result `error`. */
    signal?: AbortSignal;
    /** Receives `<echo>` messages and the progress of a wait, one line at a time. */
    onLog?: (line: string) => void;
}
/**
 * The options of the later run that `check` takes into account. With `plugins`, unknown names are accepted, but no
 * plugin is loaded.
 */
export type CheckOptions = Pick<Options, 'properties' | 'env' | 'plugins' | 'target'>;
