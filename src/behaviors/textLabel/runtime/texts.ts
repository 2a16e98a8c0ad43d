import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import { RequestFrame } from "../../../babylon/frames.js";
import { FreshenBones, IsAbstractMesh, SceneOf } from "../../../babylon/nodes.js";
import { Unproxied } from "../../../babylon/state.js";
import type { Loader } from "../../../core/loads.js";
import { ReadPivot } from "../../../facing/runtime/authored.js";
import { PoolWatch, type Poolable } from "../../../facing/runtime/poolWatch.js";
import type { SceneRuntime } from "../../../facing/runtime/sceneRuntime.js";
import { JoinService } from "../../../facing/runtime/sceneService.js";
import { Vec } from "../../../facing/vec.js";
import type { SettingsStore } from "../../../settings/store.js";
import type { Candidate } from "../../label/layout/candidate.js";
import type { Readout, ShownLabel } from "../../label/readout.js";
import { ToAuthoredSpace } from "../../label/views/facing.js";
import { SceneLabels } from "../../label/views/sceneLabels.js";
import type { PlacedLabel } from "../../label/views/placedLabel.js";
import type { View } from "../../label/views/view.js";
import type { ItemList } from "../itemList.js";
import { LARGE_SET, Scout } from "../scouting/scout.js";
import type { LabelPointerInfo, TextSettings } from "../types.js";
import { Contents, type ContentsOwner } from "./contents.js";
import { HeldIcons, type IconOwner } from "./heldIcons.js";
import type { PointerTarget } from "./hits.js";
import { Carrier, OfferItem } from "./projection.js";
import { SceneTexts } from "./sceneTexts.js";

/** The behaviour that a `Texts` works for. */
export interface TextsOwner extends Loader, IconOwner {
    readonly _kitStore: Pick<SettingsStore<TextSettings>, "values" | "pollVectors" | "warnOnce" | "rootUrl">;
    readonly _readout: Readout;
    readonly _pointerObservable: Observable<LabelPointerInfo<unknown>> | null;
    /** The text of a single label, or the items of a set. */
    readonly _content: string | ItemList;
    detach(): void;
}

/** Babylon's default `layerMask`. */
const USUAL_LAYERS = 0x0fffffff;

const pivot = new Vec();

/** What one behaviour's labels remember of one view. */
class Survey extends Carrier {
    isOn = false;
    version = -1;
    /** Counts the frames in which the node has moved, or has been turned on. */
    moves = 0;
    /** Only a large set has one. */
    scout: Scout | null = null;

    constructor(readonly view: View) {
        super();
    }
}

/** A behaviour's presence on a node: offers its labels to each view, where the node puts them. */
export class Texts extends Unproxied implements ContentsOwner, ShownLabel, PointerTarget, Poolable {
    readonly sceneLabels: SceneLabels;
    readonly contents: Contents;
    private readonly runtime: SceneRuntime;
    private readonly shared: SceneTexts;
    private readonly isSingle: boolean;
    private readonly surveys: Survey[] = [];
    private readonly poolWatch: PoolWatch;

    constructor(
        readonly node: TransformNode,
        private readonly owner: TextsOwner
    ) {
        super();
        const scene = SceneOf(node);
        this.sceneLabels = JoinService(scene, SceneLabels, this);
        this.shared = JoinService(scene, SceneTexts, this);
        this.runtime = this.shared.runtime;
        const icons = new HeldIcons(this.shared.icons, owner, scene);
        this.contents = new Contents(this.shared, this, icons);
        this.isSingle = typeof owner._content === "string";
        if (this.isSingle) owner._readout.label = this;
        this.poolWatch = new PoolWatch(node, this);
        this.configure();
    }

    /** The slot of a single label. */
    get slot(): number {
        return this.contents.slots[0];
    }

    get mainOpacity(): number {
        const placedLabel = this.sceneLabels.mainView?.placedLabelOf(this.slot);
        return placedLabel ? placedLabel.opacity * placedLabel.rangeOpacity : 0;
    }

    get pointerObservable(): Observable<LabelPointerInfo<unknown>> | null {
        return this.owner._pointerObservable;
    }

    /** The behaviour's labels that have a place in the main view, each with its item. */
    get shown(): { item: unknown; placedLabel: PlacedLabel; view: View }[] {
        const view = this.sceneLabels.mainView;
        const own = view?.shownOf(this).filter((placedLabel) => this.isShownIn(view, placedLabel)) ?? [];
        // A label under the pointer has chosen first, whatever its priority.
        if (view?.layout.pinned.length)
            own.sort((a, b) => view.layout.table.priorities[b.slot] - view.layout.table.priorities[a.slot] || 0);
        return own.map((placedLabel) => ({ item: this.shared.table.items[placedLabel.slot], placedLabel, view: view as View }));
    }

    configure(): void {
        const { _content: content, _kitStore: store } = this.owner;
        if (typeof content === "string") this.contents.setText(content, store.values, this.owner);
        else this.contents.setItems(content, store.values);
        this.sceneLabels.prepareOcclusion(this.owner, store.values);
    }

    isReady(): boolean {
        return this.shared.isReady();
    }

    warn(problem: string): void {
        this.owner._kitStore.warnOnce("items", problem);
    }

    onItemWritten(slot: number): void {
        for (const { scout } of this.surveys) scout?.noteEdited(slot);
        RequestFrame(this.runtime.scene);
    }

    onEnabled(hasMoved: boolean): void {
        if (hasMoved) this.forgetHistory();
    }

    forgetHistory(): void {
        for (const view of this.sceneLabels.views) this.forget(view);
    }

    survey(view: View): boolean {
        const { node, contents } = this;
        let survey = this.surveys.find((each) => each.view === view);
        if (!survey) {
            survey = new Survey(view);
            this.surveys.push(survey);
            if (this.isSingle) view.keep(this.slot);
        }
        this.owner._kitStore.pollVectors();
        const isOn = node.isEnabled() && (LayersOf(node) & view.camera.layerMask) !== 0;
        const version = contents.version + this.shared.fonts.version;
        const hasMoved = (isOn && this.locate(survey)) || isOn !== survey.isOn;
        const hasChanged = version !== survey.version;
        if (hasMoved) survey.moves++;
        survey.isOn = isOn;
        survey.version = version;
        return hasMoved || hasChanged;
    }

    offer(view: View): void {
        const survey = this.surveys.find((each) => each.view === view);
        const { slots, count } = this.contents;
        const { table } = this.shared;
        if (!survey) return;
        if (this.isSingle) {
            const absence = survey.isOn ? OfferItem(view, table, this.slot, survey, true) : "off";
            if (absence) view.keep(this.slot).absence = absence;
        } else if (survey.isOn) {
            if (count <= LARGE_SET) survey.scout = null;
            else survey.scout ??= new Scout(view, survey, this, this.contents, this.shared);
            if (survey.scout && !survey.scout.wantsAll) return survey.scout.offerRoster();
            for (const slot of slots) if (slot >= 0) OfferItem(view, table, slot, survey, false);
        }
    }

    scout(view: View): void {
        const survey = this.isSingle ? undefined : this.surveys.find((each) => each.view === view);
        if (survey?.isOn) survey.scout?.afterLayout();
    }

    measure(view: View, slot: number, result: Candidate): boolean {
        return this.shared.measure(view, slot, result);
    }

    prepare(view: View, placedLabel: PlacedLabel): boolean {
        return this.shared.drawing?.prepare(view, placedLabel) ?? true;
    }

    leaveSlotsFrom(first: number): void {
        // A single label is kept in each view from its first survey.
        if (this.contents.leaveSlotsFrom(first)) this.surveys.length = 0;
    }

    forget(view: View): void {
        const index = this.surveys.findIndex((survey) => survey.view === view);
        if (index >= 0) this.surveys.splice(index, 1);
        for (const slot of this.contents.slots) if (slot >= 0) view.forget(slot);
    }

    announce(view: View | undefined): void {
        const isShown = this.isSingle
            ? view?.placedLabelOf(this.slot)?.status === "shown"
            : view?.shownOf(this).some((placedLabel) => this.isShownIn(view, placedLabel));
        this.owner._readout.setShown(isShown === true);
    }

    nameOf(slot: number): string {
        return this.shared.table.texts[slot];
    }

    detach(): void {
        this.owner.detach();
    }

    dispose(): void {
        const { _readout: readout } = this.owner;
        this.poolWatch.dispose();
        this.contents.clear();
        this.shared.leave(this);
        this.sceneLabels.leave(this);
        readout.label = null;
        readout.setShown(false);
    }

    private isShownIn(view: View, placedLabel: PlacedLabel): boolean {
        const { slot, status } = placedLabel;
        return status === "shown" && this.sceneLabels.owners[slot] === this && view.placedLabelOf(slot) === placedLabel;
    }

    /** @returns whether the node has moved */
    private locate(carrier: Carrier): boolean {
        const { world, toAuthored } = carrier;
        const { node } = this;
        FreshenBones(node);
        const { m } = node.computeWorldMatrix();
        // A single label stands on the pivot, as a billboard does.
        if (this.isSingle) ReadPivot(node, pivot);
        else pivot.set(0, 0, 0);
        pivot.moveBy(m);
        const hasShifted = !Object.is(world[12], pivot.x) || !Object.is(world[13], pivot.y) || !Object.is(world[14], pivot.z);
        pivot.write(world, 12);
        const hasTurned = !this.isSingle && TakeAxes(world, m);
        if (hasTurned) carrier.largestScale = Math.max(...[0, 4, 8].map((at) => Math.hypot(m[at], m[at + 1], m[at + 2])));
        const hasFaced = this.contents.hasNormals && TakeAxes(toAuthored, ToAuthoredSpace(node));
        return hasShifted || hasTurned || hasFaced;
    }
}

/** A node that is no mesh is on the layers of the nearest mesh above it. */
function LayersOf(node: Node | null): number {
    if (!node) return USUAL_LAYERS;
    return IsAbstractMesh(node) ? node.layerMask : LayersOf(node.parent);
}

/** Copies the first three rows of a matrix. @returns whether they differed */
function TakeAxes(to: Float64Array, from: ArrayLike<number>): boolean {
    let differs = false;
    for (let index = 0; index < 12; index++) {
        if (!Object.is(to[index], from[index])) differs = true;
        to[index] = from[index];
    }
    return differs;
}
