import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsClippedAway } from "../../babylon/clipPlanes.js";
import { ChildrenOf, IsAbstractMesh } from "../../babylon/nodes.js";
import type { Loader } from "../../core/loads.js";
import { Fade } from "../../facing/fade.js";
import { HasRange } from "../../facing/place.js";
import { ANCHOR } from "../../facing/poseFields.js";
import type { Relocator } from "../../facing/poser.js";
import { BillboardOf, type Billboard } from "../../facing/runtime/billboard.js";
import type { Feature, PickStep } from "../../facing/runtime/feature.js";
import type { NodePoser } from "../../facing/runtime/nodePoser.js";
import { JoinService } from "../../facing/runtime/sceneService.js";
import { Vec } from "../../facing/vec.js";
import type { Viewer } from "../../facing/viewer.js";
import { OpacityOf } from "../../rendering/fade/opacity.js";
import { PickOrder } from "../../rendering/order.js";
import { Candidate } from "./layout/candidate.js";
import { Rules } from "./layout/rules.js";
import type { Readout, ShownLabel } from "./readout.js";
import type { LabelValues } from "./types.js";
import { ToAuthoredSpace } from "./views/facing.js";
import { SceneLabels } from "./views/sceneLabels.js";
import { Extent, ScreenPoint } from "./views/screen.js";
import type { LabelStatus } from "./views/placedLabel.js";
import type { Source, View } from "./views/view.js";
import { BringToEdge } from "./views/waypoint.js";

/** A move of fewer pixels than this is rounding, and not worth solving the pose again. */
const LEAST_MOVE = 0.01;

const anchor = new Vec();
const direction = new Vec();
const normal = new Vec();
const point = new ScreenPoint();
const extent = new Extent();
const seen = new Candidate();
const knownRules = new WeakMap<object, Rules>();

/** What a label remembers of one view. */
class Survey {
    /** `"shown"` if it is to compete, and otherwise why not. */
    status: LabelStatus = "off";
    readonly candidate = new Candidate();
    rules: Rules | null = null;
    /** The pixels by which its pose is moved, right and down. */
    shiftX = 0;
    shiftY = 0;

    constructor(readonly view: View) {}
}

/** Also one of another copy of the kit. */
function HasLabel(node: Node): boolean {
    return BillboardOf(node)?.features.some((feature) => "survey" in feature) === true;
}

/** A label that fades out beyond its range has given up the pointer. */
const PickWithinRange: PickStep = {
    pickOrder: PickOrder.labelRange,
    pick: ({ predicate }, next) => next((mesh, index) => predicate(mesh, index) && !IsFadingOut(mesh)),
};

function IsFadingOut(node: Node): boolean {
    for (let above: Node | null = node; above; above = above.parent) {
        const billboard = BillboardOf(above);
        const viewer = billboard?.runtime.viewers.current();
        if (viewer && billboard?.features.some((feature) => feature.isFadingOut?.(viewer))) return true;
    }
    return false;
}

/** Measures a billboard's meshes for each view's layout, and shows them where and as strongly as that says. */
export class Label implements Feature, Relocator, Source, ShownLabel {
    readonly node: TransformNode;
    readonly sceneLabels: SceneLabels;
    slot: number;
    private readonly poser: NodePoser<LabelValues>;
    private readonly readout: Readout;
    private readonly owner: Loader & { _readout: Readout };
    private rules: Rules;
    private readonly surveys: Survey[] = [];

    constructor(billboard: Billboard<LabelValues>) {
        this.owner = billboard.owner as object as Loader & { _readout: Readout };
        this.readout = this.owner._readout;
        this.readout.label = this;
        this.node = billboard.node;
        this.poser = billboard.poser;
        this.rules = RulesFor(this.poser.values);
        this.sceneLabels = JoinService(billboard.runtime.scene, SceneLabels, this);
        this.slot = this.sceneLabels.takeSlot(this);
        this.setRelocator(this);
    }

    get fades(): boolean {
        const { fadeTime, occludedOpacity } = this.poser.values;
        return fadeTime > 0 || (occludedOpacity > 0 && occludedOpacity < 1);
    }

    get mainOpacity(): number {
        const view = this.sceneLabels.mainView;
        if (!view?.isSeen(this.slot)) return 0;
        return this.poser.runtime.viewers.using(view.viewer, () => OpacityOf(this.node));
    }

    configure(): void {
        this.rules = RulesFor(this.poser.values);
        this.sceneLabels.prepareOcclusion(this.owner, this.poser.values);
        if (HasRange(this.poser.values)) this.poser.runtime.pickSteps.add(PickWithinRange);
    }

    opacity(viewer: Viewer): number {
        const placedLabel = this.sceneLabels.viewOf(viewer.camera)?.placedLabelOf(this.slot);
        // A mirror may show what the camera does not.
        return !placedLabel || (viewer !== viewer.camera && placedLabel.status === "outOfView") ? 1 : placedLabel.opacity;
    }

    isFadingOut(viewer: Viewer): boolean {
        return this.sceneLabels.viewOf(viewer.camera)?.placedLabelOf(this.slot)?.status === "outOfRange";
    }

    relocate(anchor: Vec, { camera }: Viewer): void {
        const survey = this.find(this.sceneLabels.viewOf(camera));
        const { keepOnScreen } = this.poser.values;
        if (!survey || (!keepOnScreen && survey.shiftX === 0 && survey.shiftY === 0)) return;
        const { screen } = survey.view;
        screen.project(anchor, point);
        if (keepOnScreen) BringToEdge(point, screen, survey.candidate.edgeAngle);
        point.x += survey.shiftX;
        point.y += survey.shiftY;
        if (point.depth >= camera.near && Number.isFinite(point.x + point.y)) screen.unproject(point, anchor);
    }

    survey(view: View): boolean {
        let survey = this.find(view);
        if (!survey) {
            survey = new Survey(view);
            this.surveys.push(survey);
            view.keep(this.slot);
            this.poser.forgetAnswer(true);
        } else if (this.poser.values.keepOnScreen) {
            this.poser.forgetAnswer(true);
        }
        const status = this.look(survey);
        const hasMoved = status === "shown" && survey.candidate.take(seen);
        const hasChanged = status !== survey.status || this.rules !== survey.rules;
        survey.status = status;
        survey.rules = this.rules;
        return hasMoved || hasChanged;
    }

    offer(view: View): void {
        const { status, candidate } = this.find(view) as Survey;
        if (status === "shown") view.offer(this.slot, this.rules, candidate);
        else view.keep(this.slot).absence = status;
    }

    follow(view: View): void {
        const survey = this.find(view) as Survey;
        const { shiftX, shiftY } = view.keep(this.slot);
        const hasMoved = Math.abs(shiftX - survey.shiftX) + Math.abs(shiftY - survey.shiftY) >= LEAST_MOVE;
        if (hasMoved) {
            survey.shiftX = shiftX;
            survey.shiftY = shiftY;
        }
        this.poser.forgetAnswer(hasMoved || this.poser.values.keepOnScreen);
    }

    forgetHistory(): void {
        for (const view of this.sceneLabels.views) this.forget(view);
    }

    leaveSlotsFrom(first: number): void {
        if (this.slot < first) return;
        const { sceneLabels, slot } = this;
        this.slot = sceneLabels.takeSlot(this);
        sceneLabels.giveBack(slot);
        this.forgetHistory();
    }

    forget(view: View): void {
        const index = this.surveys.findIndex((survey) => survey.view === view);
        if (index >= 0) this.surveys.splice(index, 1);
        view.forget(this.slot);
        this.poser.forgetAnswer(true);
    }

    announce(view: View | undefined): void {
        this.readout.setShown(view?.placedLabelOf(this.slot)?.status === "shown");
    }

    nameOf(): string {
        return this.node.name;
    }

    dispose(): void {
        this.sceneLabels.giveBack(this.slot);
        this.sceneLabels.leave(this);
        this.setRelocator(null);
        this.readout.label = null;
        this.announce(undefined);
    }

    /** Fills in `seen`. @returns `"shown"` if it is to compete, and otherwise why not */
    private look({ view, candidate, shiftX, shiftY }: Survey): LabelStatus {
        const { node, poser } = this;
        const { screen, viewer } = view;
        if (!node.isEnabled()) return "off";
        node.computeWorldMatrix();
        if (!poser.isPosed) return "off";
        const { values, poses } = poser;
        anchor.read(poses, poser.base + ANCHOR);
        seen.rangeOpacity = HasRange(values) ? Fade(anchor, values, viewer) : 1;
        seen.isLeaving = seen.rangeOpacity === 0;
        if (seen.isLeaving && !view.mayFadeOut(this.slot, values)) return "outOfRange";
        if (node.parent && OpacityOf(node.parent) === 0) return "outOfRange";

        seen.sightLine.difference(anchor, viewer.position);
        screen.see(seen, values.depthOffset);
        seen.edgeAngle = values.keepOnScreen ? BringToEdge(seen, screen, candidate.edgeAngle) : NaN;
        extent.clear();
        const meshCount = CoverMeshes(node, view);
        const area = (extent.right - extent.left) * (extent.bottom - extent.top);
        const hasSize = area > 0 && area < Infinity;
        if (!hasSize) {
            const isWithinDepth = seen.depth > viewer.near && seen.depth < screen.far;
            return meshCount === 0 || isWithinDepth ? "empty" : "outOfView";
        }

        // The label was measured where the last layout put it.
        seen.left = extent.left - shiftX - seen.x;
        seen.top = extent.top - shiftY - seen.y;
        seen.width = extent.right - extent.left;
        seen.height = extent.bottom - extent.top;
        seen.priority = values.priority;
        seen.facing = 0;
        if (values.normal && screen.directionOf(seen, direction).turnBy(ToAuthoredSpace(node)).normalize())
            seen.facing = -direction.dot(normal.copyDirection(values.normal));
        return "shown";
    }

    private find(view: View | undefined): Survey | undefined {
        const { surveys } = this;
        for (let index = 0; index < surveys.length; index++) if (surveys[index].view === view) return surveys[index];
        return undefined;
    }

    private setRelocator(relocator: Relocator | null): void {
        this.poser.relocator = relocator;
        this.poser.configure(this.poser.values);
    }
}

/** Labels with the same settings share their rules, so that the layout reads less memory. */
function RulesFor(values: Readonly<LabelValues>): Rules {
    const rules = knownRules.get(values) ?? new Rules(values);
    knownRules.set(values, rules);
    return rules;
}

/**
 * Grows `extent` to hold the meshes at and below a node. One with a `visibility` of 0 counts, so that it can keep room for
 * what the kit cannot see. A label below has its own rectangle.
 * @returns how many there are
 */
function CoverMeshes(node: Node, view: View): number {
    let count = 0;
    if (IsAbstractMesh(node) && IsDrawnIn(node, view)) {
        view.screen.cover(node, extent);
        count++;
    }
    const children = ChildrenOf(node);
    for (let index = 0; index < children.length; index++) {
        const child = children[index];
        if (child.isEnabled(false) && !HasLabel(child)) count += CoverMeshes(child, view);
    }
    return count;
}

function IsDrawnIn(mesh: AbstractMesh, { camera }: View): boolean {
    return mesh.isVisible && (mesh.layerMask & camera.layerMask) !== 0 && mesh.subMeshes?.length > 0 && !IsClippedAway(mesh);
}
