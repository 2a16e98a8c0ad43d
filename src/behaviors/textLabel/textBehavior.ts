import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { KitBehavior } from "../../core/kitBehavior.js";
import { LazyCode } from "../../core/lazy.js";
import type { EntryPart } from "../../core/saving/entry.js";
import type { EmbeddedFile } from "../../settings/check.js";
import type { ColorValue } from "../../settings/valueTypes.js";
import { Readout } from "../label/readout.js";
import type { ScreenRect } from "../label/types.js";
import type { ItemList } from "./itemList.js";
import type { Texts } from "./runtime/texts.js";
import { EmbedIcons } from "./savedIcons.js";
import type { LabelPointerInfo, TextSettings } from "./types.js";

/** @internal */
export const TextCode = LazyCode("Text labels are not drawn", async () => (await import("./runtime/texts.js")).Texts);

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- A merged declaration repeats the class's type parameters.
export interface TextBehavior<Settings extends TextSettings, Item, Options> {
    /** The colour of the text, its dot and its leader. It reads as a CSS string. Default `"#fff"`. */
    get color(): string;
    set color(color: ColorValue);
    /** The colour of the outline round the text, its dot and its leader. Default `"#000"`. */
    get haloColor(): string;
    set haloColor(color: ColorValue);
    /** The colour of a box behind the text. Default `null`. */
    get background(): string | null;
    set background(color: ColorValue | null);
    /** The colour of the dot, or `null` for the text's. Default `null`. */
    get iconColor(): string | null;
    set iconColor(color: ColorValue | null);
    /** The colour of the bar's full part. Default `"#4c4"`. */
    get barColor(): string;
    set barColor(color: ColorValue);
}

/** A behaviour that writes text beside its node, which it neither edits nor turns. */
export abstract class TextBehavior<Settings extends TextSettings, Item, Options> extends KitBehavior<
    Settings,
    Settings,
    Options
> {
    /** @internal */
    readonly _readout = new Readout();
    /** @internal */
    _liveTexts: Texts | null = null;
    /** @internal */
    _pointerObservable: Observable<LabelPointerInfo<unknown>> | null = null;

    /** @internal */
    _blobIcons: Map<string, string> | null = null;

    /** Whether the label has a place in the main view, as last drawn. The label may still be fading in, or out. */
    get isShown(): boolean {
        return this._readout.isShown;
    }

    /** How much of the label shows in the main view, 0 to 1, with its distance range. */
    get opacity(): number {
        return this._readout.label?.mainOpacity ?? 0;
    }

    /** The label's rectangle in the main view, as last drawn, whether shown or not. It is empty until the label is measured. */
    get screenRect(): ScreenRect {
        return this._readout.screenRect;
    }

    /** With `keepOnScreen`, the side to turn toward, in radians counter-clockwise from screen right. `null` while the anchor is in view. */
    get edgeAngle(): number | null {
        return this._readout.edgeAngle;
    }

    /** How many other labels this label keeps hidden in the main view, for a "+5". */
    get hiddenCount(): number {
        return this._readout.hiddenCount;
    }

    /** Fires with the new value when `isShown` changes, before the main view is drawn. */
    get onShownChangedObservable(): Observable<boolean> {
        return this._readout.onShownChangedObservable;
    }

    /** Tells of a pointer entering, leaving and clicking. While it has observers, the label shows the hover cursor, and what lies under it is not picked. */
    get onPointerObservable(): Observable<LabelPointerInfo<Item>> {
        this._pointerObservable ??= new Observable();
        return this._pointerObservable as Observable<LabelPointerInfo<Item>>;
    }

    /** @internal */
    abstract get _content(): string | ItemList;

    /** @internal */
    _finishSaving(part: EntryPart, files: EmbeddedFile[]): void {
        EmbedIcons(part, this._blobIcons, files);
    }

    /** @internal */
    override _copy(): this {
        return Object.assign(super._copy(), { _blobIcons: this._blobIcons && new Map(this._blobIcons) });
    }

    /** @internal */
    protected _startOnNode(node: TransformNode): void {
        const Texts = this._need(TextCode);
        if (Texts) this._liveTexts = new Texts(node, this);
    }

    /** @internal */
    protected _configureOnNode(node: TransformNode): void {
        if (this._liveTexts) this._liveTexts.configure();
        else this._startOnNode(node);
    }

    /** @internal */
    protected _isReadyOnNode(): boolean {
        return this._liveTexts?.isReady() ?? false;
    }

    /** @internal */
    protected override _resetOnNode(): void {
        this._liveTexts?.forgetHistory();
    }

    /** @internal */
    protected _stopOnNode(): void {
        const texts = this._liveTexts;
        this._liveTexts = null;
        texts?.dispose();
    }
}
