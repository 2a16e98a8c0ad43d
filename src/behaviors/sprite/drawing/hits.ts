import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import type { PickPredicate } from "../../../babylon/overrides/pick.js";

/** What a pick has hit so far, to be left out when it is made again. */
export class Hits {
    /** The thin instances of each mesh, or -1 for the mesh itself. */
    private readonly byMesh = new Map<number, Set<number>>();

    /** @returns false if it has the hit already, as when a picker does not heed its predicate */
    add({ pickedMesh, thinInstanceIndex }: PickingInfo): boolean {
        const id = pickedMesh?.uniqueId ?? -1;
        const indices = this.byMesh.get(id) ?? new Set<number>();
        const isNew = !indices.has(thinInstanceIndex);
        this.byMesh.set(id, indices.add(thinInstanceIndex));
        return isNew;
    }

    without(predicate: PickPredicate): PickPredicate {
        if (this.byMesh.size === 0) return predicate;
        return (mesh, index) => !this.byMesh.get(mesh.uniqueId)?.has(index) && predicate(mesh, index);
    }
}
