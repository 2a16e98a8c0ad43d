import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import type { PathPoint } from "../path/point.js";
import { LastingMatrixOf } from "./locate.js";

/** Follows the node that carries a trail's points. */
export class Space {
    /** To the world. It keeps its last good value. */
    readonly matrix = Matrix.Identity();
    /** What that was a frame ago. */
    readonly lastMatrix = Matrix.Identity();
    /** The world length of one of its units. */
    scale = 1;
    /** False while its node is flat, or nowhere. Nothing can then be laid in it. */
    isValid = true;
    private isNew = true;
    private readonly inverse = Matrix.Identity();

    constructor(readonly node: Node) {}

    /** Call it once a frame. @returns whether either matrix has changed */
    update(): boolean {
        const { matrix, lastMatrix } = this;
        const wasMoving = !lastMatrix.equals(matrix);
        lastMatrix.copyFrom(matrix);
        const hasMoved = this.follow();
        if (this.isNew) lastMatrix.copyFrom(matrix);
        this.isNew = false;
        return hasMoved || wasMoving;
    }

    private follow(): boolean {
        if (this.node.isDisposed()) return false;
        const matrix = LastingMatrixOf(this.node);
        const volume = Math.abs(matrix.determinant());
        this.isValid = volume > 0 && volume < Infinity;
        if (!this.isValid || matrix.equals(this.matrix)) return false;
        this.matrix.copyFrom(matrix).invertToRef(this.inverse);
        this.scale = Math.cbrt(volume);
        return true;
    }

    /** Moves a point from the world into it. */
    takeIn({ position, across }: PathPoint): void {
        position.moveBy(this.inverse.m);
        across.turnBy(this.inverse.m);
    }
}
