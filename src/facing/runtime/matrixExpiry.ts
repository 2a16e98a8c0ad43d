import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Expire, RefreshWithDescendants } from "../../babylon/nodes.js";

export interface Expirable {
    readonly node: TransformNode;
    readEpoch: number;
    showsSecondaryPose: boolean;
}

/**
 * Babylon trusts a world matrix that it has read until the render id changes, but the viewer may change sooner. Matrices
 * are solved on demand, so a change of viewer solves nothing: it only expires those that were read.
 */
export class MatrixExpiry {
    /** Changes with the render id and with the viewer. Within one epoch, an answer stays true. */
    epoch = 0;
    renderId = -1;
    private readonly read: TransformNode[] = [];
    private readCount = 0;
    private readonly secondary: Expirable[] = [];

    constructor(private readonly scene: Scene) {}

    noteRead(matrix: Expirable): void {
        const renderId = this.scene.getRenderId();
        if (renderId !== this.renderId) {
            this.renderId = renderId;
            this.readCount = 0;
            this.epoch++;
        }
        if (matrix.readEpoch !== this.epoch) {
            matrix.readEpoch = this.epoch;
            this.read[this.readCount++] = matrix.node;
        }
    }

    noteSecondaryPose(matrix: Expirable): void {
        if (!matrix.showsSecondaryPose) this.secondary.push(matrix);
        matrix.showsSecondaryPose = true;
    }

    expireAll(): void {
        if (this.renderId === this.scene.getRenderId()) {
            for (let index = 0; index < this.readCount; index++) Expire(this.read[index]);
        }
        this.readCount = 0;
        this.epoch++;
    }

    /** Solves again what secondary passes posed, for those who read a matrix or a box without asking for it to be computed. */
    restoreMainPoses(): void {
        for (let matrix = this.secondary.pop(); matrix; matrix = this.secondary.pop()) {
            matrix.showsSecondaryPose = false;
            RefreshWithDescendants(matrix.node);
        }
    }

    /** Lets go of nodes that may be gone. The next call is free, so N calls cost O(N). */
    dropReferences(): void {
        if (this.read.length > 0) this.expireAll();
        this.read.length = 0;
    }
}
