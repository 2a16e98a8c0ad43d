import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { ModelBoxOf } from "../babylon/nodes.js";
import type { CardBox } from "../facing/card.js";
import type { Poser } from "../facing/poser.js";
import { MoveToCarrier } from "../facing/runtime/authored.js";
import type { Billboard } from "../facing/runtime/billboard.js";
import type { Feature } from "../facing/runtime/feature.js";
import { Vec } from "../facing/vec.js";

const corner = new Vec();
const minimum = new Vector3();
const maximum = new Vector3();

/** Gives a node with no geometry, such as the root of a glTF model, the box of the meshes below it as its card. */
export class DescendantCard implements Feature, CardBox {
    readonly center = new Vector3();
    readonly extendSize = new Vector3();

    constructor(private readonly billboard: Billboard) {}

    beforeSolve(poser: Poser): void {
        const { node } = this.billboard;
        // The node has been given geometry since.
        if (ModelBoxOf(node)) return;
        minimum.setAll(Infinity);
        maximum.setAll(-Infinity);
        for (const mesh of node.getChildMeshes()) {
            for (const { x, y, z } of ModelBoxOf(mesh)?.vectors ?? []) {
                corner.set(x, y, z);
                for (let below: Node | null = mesh; below && below !== node; below = below.parent) MoveToCarrier(below, corner);
                minimum.minimizeInPlaceFromFloats(corner.x, corner.y, corner.z);
                maximum.maximizeInPlaceFromFloats(corner.x, corner.y, corner.z);
            }
        }
        maximum.addToRef(minimum, this.center).scaleInPlace(0.5);
        maximum.subtractToRef(minimum, this.extendSize).scaleInPlace(0.5);
        poser.card = minimum.x <= maximum.x ? this : null;
    }
}
