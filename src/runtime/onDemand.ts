import { Logger } from "@babylonjs/core/Misc/logger.js";

/** Code that loads when first needed, as Babylon's own shaders do, so that apps which never need it never fetch it. */
export class OnDemand<Module> {
    hasFailed = false;
    private module: Module | undefined;
    private loading: Promise<void> | undefined;

    /** @param failure what the user is told if it does not load */
    constructor(
        private readonly load: () => Promise<Module>,
        private readonly failure: string
    ) {}

    get isLoading(): boolean {
        return !this.module && !this.hasFailed;
    }

    /** Calls back with the module: at once if it is here, and never if it does not load. */
    use(callback: (module: Module) => void): void {
        if (this.module) return callback(this.module);
        this.loading ??= this.load().then(
            (module) => void (this.module = module),
            (error) => {
                this.hasFailed = true;
                Logger.Warn(`Billboard: ${this.failure}, because part of the kit did not load (${String(error)}).`);
            }
        );
        void this.loading.then(() => this.module && callback(this.module));
    }
}
