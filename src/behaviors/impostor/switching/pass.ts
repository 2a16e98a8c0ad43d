import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ContentsOf } from "../../../babylon/overrides/draw.js";
import { MasterOf } from "../../../babylon/nodes.js";
import type { QueuedPass } from "../../../babylon/renderQueues.js";
import type { Viewer } from "../../../facing/viewer.js";
import { DescribeMaterial, DescribeNode, IdentityOf } from "../drawing/lighting.js";
import type { LoadedAtlas } from "../drawing/look.js";
import type { QuadPool } from "../drawing/quadPool.js";
import type { Instances, Quads } from "../drawing/quads.js";
import { CopyOf, type Copy } from "./copy.js";
import { NearMesh, type CurrentPass } from "./nearMesh.js";
import { NodeBatch } from "./nodeBatch.js";
import type { NodeCopy } from "./nodeCopy.js";
import type { Eye } from "./switch.js";
import { ThinCopies } from "./thinCopies.js";
import { TriangleCheck } from "./triangles.js";

/** Copies whose impostors are one draw call. */
interface Group {
    readonly quads: Quads;
    readonly copies: Copy[];
    /** Whether its impostors stand in for meshes in this pass. */
    isLive: boolean;
}

/**
 * The impostors of one pass. As with a level of detail, Babylon has decided for the user's meshes: by culling, layers, lists
 * and all else. Whichever copies it has queued are then drawn as meshes or as impostors, by their distance.
 */
export class ImpostorPass implements CurrentPass {
    readonly copies: Copy[] = [];
    private readonly groups = new Map<string, Group>();
    private readonly taken = new Set<Quads>();
    /** Most copies share their lead mesh or its material with others, which spares describing each. */
    private readonly groupsByLead = new Map<TransformNode, Group>();
    private readonly materials = new Map<Material | undefined, string>();
    private triangleCheck: TriangleCheck | undefined;

    constructor(
        private readonly scene: Scene,
        private readonly queued: QueuedPass,
        private readonly pool: QuadPool,
        private readonly viewer: Viewer,
        readonly eye: Eye
    ) {
        queued.forEach((subMesh) => this.collect(subMesh));
    }

    get hasOwnShaders(): boolean {
        return this.queued.hasOwnShaders;
    }

    get castsShadows(): boolean {
        return this.viewer.castsShadows;
    }

    /** Small parts are often left out of a shadow map to save time, which a forest of meshes would not do. */
    get needsEveryPart(): boolean {
        return this.queued.renderList !== null && !this.castsShadows;
    }

    /** Whether an impostor had no shader or atlas yet, so that a picture that is drawn once should be drawn again. */
    get isIncomplete(): boolean {
        if (this.copies.some((copy) => copy.waitsForUpload)) return true;
        return [...this.groups.values()].some(({ isLive, quads }) => !isLive && quads.stateIn(this.hasOwnShaders) !== "refused");
    }

    add(copy: Copy): void {
        if (copy.pass === this) return;
        copy.enter(this);
        this.copies.push(copy);
    }

    /** Call it before Babylon's groups are drawn. */
    begin(): void {
        const { queued, viewer, hasOwnShaders } = this;
        for (const copy of this.copies) if (copy.place(this.eye)) this.groupOf(copy).copies.push(copy);
        for (const group of this.groups.values()) {
            const { quads, copies } = group;
            const state = quads.stateIn(hasOwnShaders);
            group.isLive = state === "applied";
            if (!hasOwnShaders) quads.look.hasFailed = state === "refused";
            if (!group.isLive) for (const copy of copies) copy.fallBack(state);
            else if (!hasOwnShaders) quads.queue(queued, this.instancesOf(quads.look, copies), viewer);
        }
    }

    /** In a pass with its own shaders, draws the impostors of the meshes that it did not pass over. */
    drawChosen(): void {
        for (const { quads, copies, isLive } of this.groups.values()) {
            const chosen = copies.filter(({ isDrawn }) => isDrawn);
            if (chosen.length === 0) continue;
            const instances = this.instancesOf(quads.look, chosen);
            quads.drawIn(this.queued, isLive ? instances : WithoutAny(instances), this.viewer);
        }
    }

    end(): void {
        for (const { quads } of this.groups.values()) quads.finish();
        for (const copy of this.copies) copy.leave();
    }

    private collect(subMesh: SubMesh): void {
        const drawn = subMesh.getRenderingMesh();
        const source = (MasterOf(drawn) as Mesh | null) ?? drawn;
        const near = NearMesh.Of(source);
        if (!near) return;
        near.cover(drawn);
        this.triangleCheck ??= new TriangleCheck(this.scene);
        const { triangleCheck } = this;
        const needsTriangles = triangleCheck.holdsForSubMesh(subMesh);
        const ofSource = CopyOf(source)?.species;
        const note = (mesh: AbstractMesh) => {
            const linked = CopyOf(mesh);
            const goesWithSource = mesh !== source && (!linked || (linked.species === ofSource && linked.meshes.length === 1));
            const copy = goesWithSource ? ofSource?.copyFor(mesh) : linked;
            if (!copy) return;
            this.add(copy);
            copy.listed?.add(mesh);
            copy.hasLead ||= copy.lead === mesh;
            copy.needsTriangles ||= needsTriangles || triangleCheck.holdsForMesh(mesh);
        };
        const { self, instances } = ContentsOf(subMesh);
        if (self) note(self);
        if (instances) for (const instance of instances) note(instance);
    }

    private groupOf(copy: Copy): Group {
        const { model } = copy.species;
        const look = copy.species.look as LoadedAtlas;
        const owner = copy instanceof ThinCopies ? copy : null;
        const lead = model.lead?.source ?? model.root;
        const known = this.groupsByLead.get(lead);
        if (known?.quads.look === look && known.quads.owner === owner) return known;

        const { lightingSource } = copy;
        const { material } = lightingSource;
        if (!this.materials.has(material)) this.materials.set(material, DescribeMaterial(material, look.header.shading));
        const description = `${DescribeNode(lightingSource.node)} ${this.materials.get(material)}`;
        const key = `${IdentityOf(owner ?? look)} ${description}`;
        let group = this.groups.get(key);
        if (!group) {
            group = {
                quads: this.pool.quadsFor(look, owner, lightingSource, description, this.taken),
                copies: [],
                isLive: false,
            };
            this.groups.set(key, group);
            this.taken.add(group.quads);
        }
        this.groupsByLead.set(lead, group);
        return group;
    }

    private instancesOf(look: LoadedAtlas, copies: Copy[]): Instances {
        const [first] = copies;
        return first instanceof ThinCopies ? first.instances() : new NodeBatch(copies as NodeCopy[], look, this.scene, this.eye);
    }
}

/** Drawing these only has the pass compile its shader. */
function WithoutAny({ origin, center, sample, glows }: Instances): Instances {
    return { origin, center, sample, glows, count: 0, bind: () => ({}) };
}
