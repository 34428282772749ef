interface AttributeValues {
    text: string;
    boolean: boolean;
    integer: number;
    number: number;
    /** In milliseconds. */
    duration: number;
    /** An absolute path. */
    path: string;
    list: string[];
}
export type AttributeTypeName = keyof AttributeValues;
export type AttributeDeclaration = AttributeTypeName | {
    type?: AttributeTypeName;
    required?: boolean;
    default?: unknown;
    summary?: string;
};
type ValueOf<D> = D extends AttributeTypeName ? AttributeValues[D] | undefined : (D extends {
    type: infer T extends AttributeTypeName;
} ? AttributeValues[T] : string) | (D extends {
    required: true;
} | {
    default: unknown;
} ? never : undefined);
export interface CustomContext {
    /** Aborts at the deadline, on cancellation, and when the attempt is over. */
    signal: AbortSignal;
    waiting: boolean;
    basedir: string;
    /** Reads a property, or a member of `env`, `github` or `runner`. */
    property(name: string): string | undefined;
    warn(message: string): void;
    /**
     * Creates the error to throw when something is not there yet. A wait retries after this error; any other
     * error ends the wait.
     */
    notYet(message: string): Error;
}
export type CustomAnswer = boolean | {
    holds: boolean;
    /** What the condition found, for the report. */
    reason?: string;
    /** No later attempt could give a different verdict. */
    final?: boolean;
};
export interface CustomCondition<A extends Record<string, AttributeDeclaration> = Record<string, AttributeDeclaration>> {
    name: string;
    summary?: string;
    attributes?: A;
    /** The attributes that an expression may give without their names, in order. */
    positional?: readonly NoInfer<keyof A & string>[];
    evaluate(attributes: string extends keyof A ? Record<string, unknown> : {
        [K in keyof A]: ValueOf<A[K]>;
    }, context: CustomContext): CustomAnswer | Promise<CustomAnswer>;
}
export {};
