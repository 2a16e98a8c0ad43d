import type { Bone } from "@babylonjs/core/Bones/bone.js";
import type { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Append, SideTable } from "../../babylon/state.js";
import type { Reference } from "./entry.js";
import { BoneKey, KeyIn, SkeletonKeyOf } from "./keys.js";
import { HasEntry, WithoutEntry } from "./metadata.js";

/** The key that each loaded skeleton was saved with. Copies of one file share it, so it is not the key that they are saved with next. */
const loadedKeys = new SideTable<Skeleton, string>("loadedSkeletonKey");

/** All the bones of a scene. */
interface BoneIndex {
    readonly byKey: Map<string, Bone[]>;
    readonly byJoint: Map<Node | null, Bone[]>;
}

/** Finds the bones that saved references mean, for one batch of entries. */
export class SavedBones {
    private readonly arrived = new Map<string, Skeleton[]>();
    private earlier: Map<string, Skeleton[]> | undefined;
    private allBones: BoneIndex | undefined;

    constructor(private readonly scene: Scene) {
        for (const skeleton of scene.skeletons) {
            const key = HasEntry(skeleton.metadata) ? KeyIn(skeleton.metadata.billboardKit) : null;
            if (key === null) continue;
            skeleton.metadata = WithoutEntry(skeleton.metadata);
            loadedKeys.set(skeleton, key);
            Append(this.arrived, key, skeleton);
        }
    }

    /** The bones of the skeletons with the reference's key, the newly arrived if there are any. Failing that, it goes by names. */
    candidatesFor({ node: key, name, skeleton: skeletonKey = "" }: Reference): Bone[] {
        const skeletons = this.arrived.get(skeletonKey) ?? this.earlierWith(skeletonKey);
        const bones = skeletons.flatMap((skeleton) => skeleton.bones.find((bone) => bone.name === name) ?? []);
        if (bones.length > 0) return bones;
        return this.index.byKey.get(key) ?? [];
    }

    /** In glTF a bone is a node, for which the loader makes a bone again. */
    linkedTo(node: Node): Node {
        return this.index.byJoint.get(node)?.[0] ?? node;
    }

    private get index(): BoneIndex {
        if (this.allBones) return this.allBones;
        this.allBones = { byKey: new Map(), byJoint: new Map() };
        for (const bone of this.scene.skeletons.flatMap(({ bones }) => bones)) {
            Append(this.allBones.byKey, BoneKey(bone), bone);
            Append(this.allBones.byJoint, bone.getTransformNode(), bone);
        }
        return this.allBones;
    }

    private earlierWith(key: string): Skeleton[] {
        if (!this.earlier) {
            this.earlier = new Map<string, Skeleton[]>();
            for (const skeleton of this.scene.skeletons)
                for (const each of [SkeletonKeyOf(skeleton), loadedKeys.get(skeleton)])
                    if (each) Append(this.earlier, each, skeleton);
        }
        return this.earlier.get(key) ?? [];
    }
}

/** What a glTF node that stands for the bone answers to. */
export function AliasOfBone({ node, skeleton }: Reference): string {
    return `${node} ${skeleton}`;
}
