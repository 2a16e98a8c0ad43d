import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Unproxied } from "../babylon/state.js";

/**
 * Something that is loaded when it is first needed, and that any number of behaviours may need: code, a saved file or an icon.
 * After a failure, the next call of `loadAsync` tries again. A behaviour asks for one through its `Loads`.
 */
export class Lazy<Value> extends Unproxied {
    value: Value | undefined;
    /** Called once the value is there. They are of behaviours whose own attempt failed. */
    readonly retries = new Set<() => void>();
    private loading: Promise<Value> | null = null;
    private hasWarned = false;

    /** @param explain gives the sentence that tells a user of a failure, and of what is lost by it */
    constructor(
        private readonly load: () => Promise<Value>,
        readonly explain: (cause: Error) => string
    ) {
        super();
    }

    /** For builds that have the value at hand. */
    provide(value: Value): void {
        this.value = value;
    }

    async loadAsync(): Promise<Value> {
        if (this.value !== undefined) return this.value;
        this.loading ??= this.load();
        const { loading } = this;
        try {
            this.value = await loading;
            // Each that waits comes by here, and the first does this for all.
            if (this.loading === loading) for (const retry of [...this.retries]) retry();
            return this.value;
        } finally {
            if (this.loading === loading) this.loading = null;
        }
    }

    warnOnce(message: string): void {
        if (!this.hasWarned) Logger.Warn(message);
        this.hasWarned = true;
    }
}

/**
 * Code that an app fetches only if it comes to need it, as Babylon does its shaders.
 * @param loss what is missing if the code does not load
 */
export function LazyCode<Code>(loss: string, importCode: () => Promise<Code>): Lazy<Code> {
    return new Lazy(importCode, (cause) => `${loss}, because their code did not load (${String(cause)}).`);
}
