import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { RequestFrame } from "../babylon/frames.js";

/** The heavy code of a behaviour that is not a billboard. It is fetched when first needed, and the scene waits for it. */
export class CodeLoader<Code> {
    private code: Code | undefined;
    private loading: Promise<void> | undefined;

    /** @param loss the start of the warning if the code does not load */
    constructor(
        private readonly loss: string,
        private readonly load: () => Promise<Code>
    ) {}

    /** For builds that have the code at hand. */
    provide(code: Code): void {
        this.code = code;
    }

    /** Calls back now, or once the code is there. */
    use(scene: Scene, action: (code: Code) => void): void {
        if (this.code) return action(this.code);
        this.loading ??= this.fetch();
        const check = { isReady: () => false };
        scene.addIsReadyCheck(check);
        void this.loading.then(() => {
            scene.removeIsReadyCheck(check);
            if (this.code && !scene.isDisposed) action(this.code);
            RequestFrame(scene);
        });
    }

    private async fetch(): Promise<void> {
        try {
            this.code = await this.load();
        } catch (error) {
            this.loading = undefined;
            Logger.Warn(`${this.loss}, because their code did not load (${String(error)}).`);
        }
    }
}
