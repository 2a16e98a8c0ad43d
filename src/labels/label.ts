import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { ChildrenOf, IsAbstractMesh } from "../babylon/nodes.js";
import { OpacityOf } from "../drawing/opacity.js";
import type { Relocator } from "../pose/poser.js";
import type { Vec } from "../pose/vec.js";
import type { Viewer } from "../pose/viewer.js";
import { BillboardOf, type Billboard } from "../runtime/billboard.js";
import type { Feature } from "../runtime/feature.js";
import type { NodePoser } from "../runtime/nodePoser.js";
import { SceneLabels } from "./sceneLabels.js";
import { ScreenPoint } from "./screen.js";
import { Placements } from "./settings.js";
import { Sighting, type SceneLabel } from "./sighting.js";
import type { LabelValues } from "./types.js";
import { BringToEdge } from "./waypoint.js";

/** The behaviour that a label works for. */
export interface LabelOwner {
    /** @internal */
    _label: Label | null;
    /** @internal */
    _setShown(isShown: boolean): void;
}

const point = new ScreenPoint();
const knownChoices = new WeakMap<object, number[]>();

/** Labels with the same placements share one array, so that the layout reads less memory. */
function ChoicesOf(placements: LabelValues["placements"]): number[] {
    const choices = knownChoices.get(placements) ?? placements.map((place) => Placements.indexOf(place));
    knownChoices.set(placements, choices);
    return choices;
}

/** Also one of another copy of the kit. */
export function LabelOf(node: Node): Label | undefined {
    return BillboardOf(node)?.features.find(IsLabel);
}

const IsLabel = (feature: Feature): feature is Label => "sightingIn" in feature;

/** Shows a billboard where, and as strongly as, each view's layout says. */
export class Label implements Feature, Relocator, SceneLabel {
    readonly node: TransformNode;
    readonly poser: NodePoser<LabelValues>;
    readonly sceneLabels: SceneLabels;
    choices: readonly number[] = [];
    rank = 0;
    group = 0;
    private readonly owner: LabelOwner;
    private configured: LabelValues | undefined;
    private readonly sightings: Sighting[] = [];

    constructor(billboard: Billboard<LabelValues>) {
        this.owner = billboard.owner as object as LabelOwner;
        this.owner._label = this;
        this.node = billboard.node;
        this.poser = billboard.poser;
        this.sceneLabels =
            SceneLabels.Of(billboard.runtime.scene) ?? new SceneLabels(billboard.runtime, (node) => LabelOf(node) !== undefined);
        this.sceneLabels.add(this);
        this.setRelocator(this);
    }

    get fades(): boolean {
        const { fadeTime, occludedOpacity } = this.poser.values;
        return fadeTime > 0 || (occludedOpacity > 0 && occludedOpacity < 1);
    }

    /** Its state in the main view, once that has drawn it. */
    get main(): Sighting | undefined {
        return this.find(this.sceneLabels.mainView);
    }

    /** How much of it shows in the main view, with its distance range. */
    get mainOpacity(): number {
        const view = this.sceneLabels.mainView;
        if (!view || !this.main?.opacity) return 0;
        return this.poser.runtime.viewers.using(view.viewer, () => OpacityOf(this.node));
    }

    configure(): void {
        const { placements, priority, group, occludedOpacity } = this.poser.values;
        const before = this.configured;
        this.configured = this.poser.values;
        if (placements !== before?.placements) this.choices = ChoicesOf(placements);
        // Numbering the labels again visits them all, which a tween of any other setting is spared.
        if (priority !== before?.priority || group !== before.group || occludedOpacity !== before.occludedOpacity)
            this.sceneLabels.noteSettingsChanged();
    }

    opacity(viewer: Viewer): number {
        const sighting = this.find(this.sceneLabels.viewOf(viewer.camera));
        // A mirror may show what the camera does not.
        return !sighting || (viewer !== viewer.camera && sighting.status === "outOfView") ? 1 : sighting.opacity;
    }

    relocate(anchor: Vec, camera: Viewer): void {
        const view = this.sceneLabels.viewOf(camera);
        const sighting = this.find(view);
        const { keepOnScreen } = this.poser.values;
        if (!view || !sighting || (!keepOnScreen && sighting.shiftX === 0 && sighting.shiftY === 0)) return;
        view.screen.project(anchor, point);
        if (keepOnScreen) BringToEdge(point, view.screen, sighting.edgeAngle);
        point.x += sighting.shiftX;
        point.y += sighting.shiftY;
        if (point.depth >= camera.near && Number.isFinite(point.x + point.y)) view.screen.unproject(point, anchor);
    }

    sightingIn(view: object): Sighting {
        let sighting = this.find(view);
        if (!sighting) {
            sighting = new Sighting(view);
            this.sightings.push(sighting);
            this.poser.forgetAnswer(true);
        }
        return sighting;
    }

    forget(view: object): void {
        const index = this.sightings.findIndex((sighting) => sighting.view === view);
        if (index >= 0) this.sightings.splice(index, 1);
        this.poser.forgetAnswer(true);
    }

    listMeshes(meshes: (AbstractMesh | null)[], layerMask: number): number {
        return ListMeshes(this.node, meshes, 0, layerMask);
    }

    announce(isShown: boolean): void {
        this.owner._setShown(isShown);
    }

    dispose(): void {
        this.sceneLabels.remove(this);
        this.setRelocator(null);
        this.owner._label = null;
        this.announce(false);
    }

    private find(view: object | undefined): Sighting | undefined {
        const { sightings } = this;
        for (let index = 0; index < sightings.length; index++) if (sightings[index].view === view) return sightings[index];
        return undefined;
    }

    private setRelocator(relocator: Relocator | null): void {
        this.poser.relocator = relocator;
        this.poser.configure(this.poser.values);
    }
}

/** A mesh with a `visibility` of 0 counts, so that it can keep room for what the kit cannot see. A label below has its own rectangle. */
function ListMeshes(node: Node, meshes: (AbstractMesh | null)[], count: number, layerMask: number): number {
    if (IsAbstractMesh(node) && node.isVisible && node.layerMask & layerMask && node.subMeshes?.length > 0)
        meshes[count++] = node;
    const children = ChildrenOf(node);
    for (let index = 0; index < children.length; index++) {
        const child = children[index];
        if (child.isEnabled(false) && !LabelOf(child)) count = ListMeshes(child, meshes, count, layerMask);
    }
    return count;
}
