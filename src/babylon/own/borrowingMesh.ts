import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MaterialDefines } from "@babylonjs/core/Materials/materialDefines.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineOverrides, Hold, Release } from "../overrideSet.js";
import { SideTable } from "../state.js";
import { OwnMesh, type Shape } from "./ownMesh.js";

/** How often a material has told the scene's meshes that their defines are stale, and that it is no longer ready. */
interface Notices {
    changes: number;
    resets: number;
}

const notices = new SideTable<Material, Notices>("materialNotices");

function Count(material: Material, notice: keyof Notices): void {
    const counts = notices.get(material);
    if (counts) counts[notice]++;
}

/** Both methods walk the scene's list of meshes. */
const NoticeOverrides = DefineOverrides<Material>(
    "notices",
    (Base) =>
        class extends Base {
            override markDirty(force?: boolean): void {
                Count(this, "resets");
                super.markDirty(force);
            }

            protected override _markAllSubMeshesAsDirty(mark: (defines: MaterialDefines) => void): void {
                Count(this, "changes");
                super._markAllSubMeshesAsDirty(mark);
            }
        }
);

/** A mesh of the kit's own with a material of the user's, which it neither edits, thaws nor disposes of. */
export class BorrowingMesh extends OwnMesh {
    private readonly notices: Notices;
    private resets: number;

    constructor(name: string, scene: Scene, material: Material, shape: Shape) {
        super(name, scene, () => material, shape);
        this.notices = notices.get(material) ?? notices.set(material, { changes: 0, resets: 0 });
        this.resets = this.notices.resets;
        Hold(material, NoticeOverrides);
    }

    override prepare(settings: string): boolean {
        const { changes, resets } = this.notices;
        if (resets !== this.resets) this.askAgain();
        this.resets = resets;
        return super.prepare(`${settings} ${changes}`);
    }

    protected override thawMaterial(): void {}

    protected override releaseMaterial(): void {
        Release(this.material, NoticeOverrides);
    }

    /** What `markDirty` does for the scene's meshes, by which a frozen material takes up a change. */
    private askAgain(): void {
        for (const wrapper of this.subMesh._drawWrappers) {
            if (!wrapper) continue;
            wrapper._wasPreviouslyReady = false;
            wrapper._forceRebindOnNextCall = true;
        }
    }
}
