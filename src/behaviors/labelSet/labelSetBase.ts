import { DefineSettings } from "../../core/kitBehavior.js";
import type { Schema } from "../../settings/schema.js";
import type { ColorValue } from "../../settings/valueTypes.js";
import type { ScreenRect } from "../label/types.js";
import { ItemList } from "../textLabel/itemList.js";
import { TextBehavior } from "../textLabel/textBehavior.js";
import type { ColorName, LabelItem, TextSettings } from "../textLabel/types.js";
import { CheckAdded, CheckRemoved, FindEdited } from "./edits.js";
import { LabelSetSchema } from "./settings.js";
import type { LabelSetOptions, LabelSetSettings, ShownItem } from "./types.js";

export interface LabelSetBase<Data = unknown> extends Omit<TextSettings, ColorName> {
    /** Assign a new array to replace them; an item that stays keeps its place. Call `updateItem` after editing one. */
    get items(): readonly LabelItem<Data>[];
    set items(items: readonly LabelItem<Data, ColorValue>[]);
}

/** `LabelSetBehavior` without its heavy code, which this class fetches. See `Publish`. */
export class LabelSetBase<Data = unknown> extends TextBehavior<LabelSetSettings<Data>, LabelItem<Data>, LabelSetOptions<Data>> {
    /** @internal */
    static readonly _schema = LabelSetSchema;
    /** @internal */
    private _itemList: ItemList | null = null;

    /** @throws if an option or an item is invalid */
    constructor(options: LabelSetOptions<Data> = {}) {
        super(LabelSetSchema as Schema<LabelSetSettings<Data>>, options);
    }

    /** The items that have a place in the main view as last drawn, highest priority first. */
    get shownItems(): ShownItem<Data>[] {
        return (this._liveTexts?.shown ?? []).map(({ item, placedLabel, view }) => ({
            item: item as LabelItem<Data>,
            screenRect: view.screen.onCanvas(placedLabel),
            opacity: placedLabel.opacity * placedLabel.rangeOpacity,
            hiddenCount: placedLabel.hiddenCount,
        }));
    }

    /** The highest opacity of the shown items. */
    override get opacity(): number {
        return this.shownItems.reduce((most, { opacity }) => Math.max(most, opacity), 0);
    }

    /** The box round its shown items. */
    override get screenRect(): ScreenRect {
        const rects = this.shownItems.map(({ screenRect }) => screenRect);
        return rects.length > 0 ? rects.reduce(Union) : super.screenRect;
    }

    /** The number of labels that the shown items keep hidden. */
    override get hiddenCount(): number {
        return this.shownItems.reduce((sum, { hiddenCount }) => sum + hiddenCount, 0);
    }

    /** @internal */
    get _content(): ItemList {
        const { items } = this._kitStore.values;
        if (this._itemList?.array !== items) this._itemList = new ItemList(items);
        return this._itemList;
    }

    /**
     * Takes up an edit to one item. Given a new object with the `id` of an item, it puts that in the item's stead.
     * @param which the item, or its index
     * @throws if there is no such item, or it is invalid. During a frame that is a warning.
     */
    updateItem(which: number | LabelItem<Data, ColorValue>): void {
        const list = this._content;
        const found = this._unlessRefused("updateItem", () => FindEdited(list, which as number | LabelItem));
        if (!found) return;
        const isReplaced = list.entries[found.index] !== found.item;
        if (isReplaced || list.idAt(found.index) !== found.item.id) list.replace(found.index, found.item);
        this._liveTexts?.contents.updateItem(found.index);
        if (isReplaced) this._noteNewItems();
    }

    /**
     * Adds items after the others, at a cost that does not grow with the set.
     * @throws if any is invalid or is in the set already; none is then added. During a frame that is a warning.
     */
    addItems(items: readonly LabelItem<Data, ColorValue>[]): void {
        const list = this._content;
        const added = this._unlessRefused("addItems", () => CheckAdded(list, items));
        if (!added?.length) return;
        for (const item of added) {
            const index = list.add(item);
            this._liveTexts?.contents.addItem(index);
        }
        this._noteNewItems();
    }

    /**
     * Removes items, at a cost that does not grow with the set. An item that is not in the set is passed over.
     * @param items the items, or their ids
     * @throws if that is not a list. During a frame that is a warning.
     */
    removeItems(items: readonly (LabelItem<Data, ColorValue> | string | number)[]): void {
        const list = this._content;
        const { count } = list;
        for (const key of this._unlessRefused("removeItems", () => CheckRemoved(items)) ?? []) {
            const index = list.find(key);
            if (index < 0) continue;
            this._liveTexts?.contents.removeItem(index);
            list.remove(index);
        }
        if (list.entries.length > 2 * list.count) list.compact();
        if (list.count < count) this._noteNewItems();
    }

    /** @internal */
    private _unlessRefused<Result>(method: string, check: () => Result): Result | undefined {
        try {
            return check();
        } catch (cause) {
            this._refuseCall(method, cause as Error);
            return undefined;
        }
    }

    /** `items` is made anew when it is next read. @internal */
    private _noteNewItems(): void {
        const { _kitStore: store, _content: list } = this;
        const renew = () => {
            list.compact();
            list.array = Object.freeze(list.entries.slice() as LabelItem[]);
            return list.array;
        };
        store.outdated = { name: "items", renew };
        this._onSettingsChanged(store.values);
        this._announceSettings();
    }
}

DefineSettings(LabelSetBase);

function Union(a: ScreenRect, b: ScreenRect): ScreenRect {
    const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
    return { x, y, width: Math.max(a.x + a.width, b.x + b.width) - x, height: Math.max(a.y + a.height, b.y + b.height) - y };
}
