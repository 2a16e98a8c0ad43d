import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import { IsMesh } from "../../../babylon/nodes.js";
import type { PickStep } from "../../../facing/runtime/feature.js";
import { PickOrder } from "../../../rendering/order.js";
import { HIDDEN } from "../clips/clip.js";
import { SpriteOf } from "../playing/sprite.js";
import { IsClearAt } from "../sheet/content.js";
import { Hits } from "./hits.js";
import { SpriteMesh } from "./spriteMesh.js";

/** Lets a pick through a sprite where its frame is clear. It goes before the steps that number thin instances anew. */
export const SkipClearTexels: PickStep = {
    pickOrder: PickOrder.clearTexels,
    pick({ predicate, isMultiple, testsBoxesOnly }, next) {
        if (testsBoxesOnly) return next(predicate);
        if (isMultiple) return next(predicate).filter((hit) => !IsClear(hit));
        const passed = new Hits();
        for (let turn = 0; ; turn++) {
            const results = next(passed.without(predicate));
            if (results.length === 0 || !IsClear(results[0]) || !passed.add(results[0])) return results;
            // In a crowd, all the other clear texels on the ray are found at once.
            if (turn === 1) for (const hit of next(passed.without(predicate), true)) if (IsClear(hit)) passed.add(hit);
        }
    },
};

function IsClear(hit: PickingInfo): boolean {
    const mesh = hit.pickedMesh;
    const sprite = mesh && SpriteOf(mesh);
    const sheet = sprite?.player.sheet;
    if (!mesh || !sprite || !sheet) return false;
    if (sheet._resources.isDisposed || sprite.look.isClear || (!sprite.clip && hit.thinInstanceIndex < 0)) return true;
    const place = hit.getTextureCoordinates();
    if (!place) return false;
    const viewer = sprite.poser.runtime.viewers.current();
    const thin = IsMesh(mesh) && hit.thinInstanceIndex >= 0 ? SpriteMesh.Of(mesh)?.thin : undefined;
    const drawing = thin ? thin.solverFor(sprite, viewer)(hit.thinInstanceIndex) : sprite.drawingFor(viewer);
    return drawing === HIDDEN || IsClearAt(sheet._content, drawing, sprite.isFlipped ? 1 - place.x : place.x, place.y);
}
