import type { Node } from "@babylonjs/core/node.js";
import { Viewer } from "../viewer.js";

/**
 * An edit shows every node's authored transform. But an aim that no camera decides, such as a turret's, is real for what hangs
 * below the turret. This says for which viewer aimed nodes are posed during an edit, if for any.
 */
export class Aims {
    viewer: Viewer | null = null;
    /** The node that is being edited, which stays authored though it may have an aim. */
    edited: Node | null = null;
    private blind: Viewer | null = null;

    viewerFor({ node, hasAim }: { node: Node; hasAim: boolean }): Viewer | null {
        return hasAim && node !== this.edited ? this.viewer : null;
    }

    /** The viewer that has a camera's memory of travel and easing, and nothing else of that camera. */
    blindTo(camera: Viewer): Viewer {
        this.blind ??= Object.assign(new Viewer(camera.clock), { isBlind: true });
        // The stamps of other viewers are positive.
        return Object.assign(this.blind, { camera, rightHanded: camera.rightHanded, stamp: this.blind.stamp - 1 });
    }
}
