import { Logger } from "@babylonjs/core/Misc/logger.js";
import type * as FastPaths from "./fastPaths.js";

/** The fast paths load when first needed, as Babylon's own shaders do, so apps without thin instances never fetch them. */
export const OnDemand = {
    fastPaths: null as typeof FastPaths | null,
    state: "unasked" as "unasked" | "loading" | "loaded" | "failed",
};

export async function LoadFastPaths(): Promise<void> {
    if (OnDemand.state !== "unasked") return;
    OnDemand.state = "loading";
    try {
        OnDemand.fastPaths = await import("./fastPaths.js");
        OnDemand.state = "loaded";
    } catch (error) {
        OnDemand.state = "failed";
        Logger.Warn(`Billboard: thin instances turn on the CPU, because the shaders did not load (${String(error)}).`);
    }
}
