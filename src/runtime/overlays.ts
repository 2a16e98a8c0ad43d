import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { DrawAlone } from "./adapter/memberLayers.js";

const ALPHA_DISABLE = 0;
const point = new Vec();

/** One overlay's draws in a pass, with a sphere about its node that holds them all. */
class Overlay {
    readonly subMeshes = new Set<SubMesh>();
    readonly centre = new Vec();
    radius = 0;
    depth = 0;

    constructor(root: Node) {
        this.centre.readRow(root.getWorldMatrix().m, 3);
    }

    measure(viewer: Viewer): void {
        this.depth = DepthOf(this.centre, viewer);
        for (const subMesh of this.subMeshes) {
            const mesh = subMesh.getEffectiveMesh();
            mesh.getWorldMatrix();
            const { centerWorld, extendSizeWorld } = mesh.getBoundingInfo().boundingBox;
            point.set(centerWorld.x, centerWorld.y, centerWorld.z);
            this.radius = Math.max(this.radius, point.difference(point, this.centre).length() + extendSizeWorld.length());
        }
    }

    /** Within one overlay, Babylon's usual order holds: solid parts, then blended ones from far to near. */
    draw(engine: AbstractEngine, viewer: Viewer): void {
        const blended: SubMesh[] = [];
        for (const subMesh of this.subMeshes) {
            if (subMesh.getMaterial()?.needAlphaBlendingForMesh(subMesh.getMesh())) blended.push(subMesh);
            else DrawAlone(subMesh, false);
        }
        if (blended.length === 0) return;
        const depthOf = (subMesh: SubMesh) => {
            const { x, y, z } = subMesh.getBoundingInfo().boundingSphere.centerWorld;
            return DepthOf(point.set(x, y, z), viewer);
        };
        blended.sort((a, b) => a.getMesh().alphaIndex - b.getMesh().alphaIndex || depthOf(b) - depthOf(a));
        for (const subMesh of blended) DrawAlone(subMesh, true);
        engine.setAlphaMode(ALPHA_DISABLE);
    }
}

function DepthOf(position: Vec, viewer: Viewer): number {
    return point.difference(viewer.position, position).dot(viewer.back);
}

/** Holds back the draws of overlays during a pass, and makes them after its last rendering group. */
export class Overlays {
    /** Whether a rendering group is being drawn, whose end the deferred draws can wait for. */
    collecting = false;
    private readonly waiting = new Map<Node, Overlay>();

    defer(root: Node, subMesh: SubMesh): void {
        const overlay = this.waiting.get(root) ?? new Overlay(root);
        this.waiting.set(root, overlay);
        overlay.subMeshes.add(subMesh);
    }

    /**
     * Draws far to near over a cleared depth buffer, so that each overlay still hides its own far side. Depth alone
     * orders overlays that keep apart; one that may cut into an earlier one gets a cleared buffer again.
     */
    draw(engine: AbstractEngine, viewer: Viewer): void {
        if (this.waiting.size === 0) return;
        const overlays = [...this.waiting.values()];
        this.waiting.clear();
        for (const overlay of overlays) overlay.measure(viewer);
        overlays.sort((a, b) => b.depth - a.depth);

        let clearedAt = 0;
        let widest = 0;
        overlays.forEach((overlay, index) => {
            let touches = index === 0;
            for (let before = index - 1; before >= clearedAt && !touches; before--) {
                const other = overlays[before];
                if (other.depth - overlay.depth > overlay.radius + widest) break;
                touches = point.difference(other.centre, overlay.centre).length() < overlay.radius + other.radius;
            }
            if (touches) {
                engine.clear(null, false, true, false);
                clearedAt = index;
                widest = 0;
            }
            widest = Math.max(widest, overlay.radius);
            overlay.draw(engine, viewer);
        });
    }
}
