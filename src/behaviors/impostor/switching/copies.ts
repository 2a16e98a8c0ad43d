import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { Unproxied } from "../../../babylon/state.js";
import type { LoadedAtlas } from "../drawing/look.js";
import { IsDecided, type Model } from "../model/model.js";
import type { ImpostorCounts } from "../types.js";
import { CopyOf, SetCopyOf, type Copy, type Species } from "./copy.js";
import { NearMesh } from "./nearMesh.js";
import { NodeCopy } from "./nodeCopy.js";
import type { Eye, SwitchRange } from "./switch.js";
import { ThinCopies } from "./thinCopies.js";

const LOOSE_PARTS =
    "instances of its single parts stay meshes; copy the whole with instantiateHierarchy, or give each part an impostor.";

/** The copies that one behaviour switches: its thin instances, or else its node and that node's plain instances. */
export class Copies extends Unproxied implements Species {
    readonly center: Vector3;
    readonly own: Copy;
    private readonly toPart: Matrix | null;
    private readonly nearMeshes: NearMesh[];

    constructor(
        readonly model: Model,
        readonly look: LoadedAtlas | null,
        private readonly owner: { readonly settings: SwitchRange; warn(text: string): void }
    ) {
        super();
        const meshes = model.parts.map(({ mesh }) => mesh);
        this.center = look?.toModel.getTranslation() ?? CenterOf(model);
        this.toPart = model.lead && model.lead.mesh !== model.root ? Matrix.Invert(model.lead.matrix) : null;
        this.own = model.thin ? new ThinCopies(this, model.thin) : new NodeCopy(this, model.root, meshes);
        this.nearMeshes = model.parts.map(({ source }) => NearMesh.Hold(source));
        for (const mesh of meshes) SetCopyOf(mesh, this.own);
    }

    get range(): SwitchRange {
        return this.owner.settings;
    }

    /** Instances that were made before the behaviour have none of their own, and go with their source. */
    copyFor(instance: AbstractMesh): Copy | undefined {
        if (!IsPlain(instance)) return undefined;
        if (this.model.parts.length > 1) this.owner.warn(LOOSE_PARTS);
        if (!FollowersOf(this.model).length) return undefined;
        const copy = CopyOf(instance) ?? new NodeCopy(this, instance, [instance], this.toPart);
        SetCopyOf(instance, copy);
        return copy;
    }

    count(eye: Eye, counts: ImpostorCounts): void {
        const isLive = this.look !== null && this.look.textures.isReady && !this.look.hasFailed;
        this.own.count(eye, isLive, counts);
        for (const instance of FollowersOf(this.model)) this.copyFor(instance)?.count(eye, isLive, counts);
    }

    dispose(): void {
        for (const mesh of [...this.own.meshes, ...FollowersOf(this.model)]) {
            if (CopyOf(mesh)?.species === this) SetCopyOf(mesh, undefined);
        }
        for (const near of this.nearMeshes) near.release();
        this.own.dispose();
    }
}

/** The instances that may go with a model: those of its only mesh. */
export function FollowersOf({ parts, thin }: Model): readonly AbstractMesh[] {
    return !thin && parts.length === 1 && parts[0].source === parts[0].mesh ? parts[0].source.instances : [];
}

/** Whether no behaviour at or above it has a say. */
export function IsPlain(instance: AbstractMesh): boolean {
    for (let node: Node | null = instance; node; node = node.parent)
        if (node.behaviors.length > 0 && IsDecided(node)) return false;
    return true;
}

function CenterOf({ parts }: Model): Vector3 {
    const minimum = new Vector3().setAll(Infinity);
    const maximum = new Vector3().setAll(-Infinity);
    for (const { source, matrix } of parts) {
        const box = source.geometry?.extend ?? source.getBoundingInfo();
        for (const corner of [box.minimum, box.maximum])
            Vector3.CheckExtends(Vector3.TransformCoordinates(corner, matrix), minimum, maximum);
    }
    return Vector3.Center(minimum, maximum);
}
