import { POSE_SIZE } from "../poseFields.js";
import type { Poser } from "../poser.js";

const POSES_A_PAGE = 128;

/** Keeps the poses of a scene's nodes side by side. A frame reads them in order, and is bound by memory. */
export class PosePool {
    private readonly free: Pick<Poser, "poses" | "base">[] = [];

    lendTo(poser: Poser): void {
        if (this.free.length === 0) {
            const poses = new Float64Array(POSES_A_PAGE * POSE_SIZE);
            for (let slot = POSES_A_PAGE - 1; slot >= 0; slot--) this.free.push({ poses, base: slot * POSE_SIZE });
        }
        Object.assign(poser, this.free.pop());
        poser.forgetReference();
    }

    takeBack({ poses, base }: Poser): void {
        this.free.push({ poses, base });
    }
}
