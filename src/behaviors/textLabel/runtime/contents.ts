import type { Source } from "../../label/views/view.js";
import type { ItemList } from "../itemList.js";
import { CheckItem, CheckSettings, SharedSettingsOf } from "../items.js";
import { PriorityTree } from "../scouting/priorityTree.js";
import type { LabelItem, TextSettings } from "../types.js";
import type { HeldIcons } from "./heldIcons.js";
import { ItemStyle, SharedStyle, type BaseStyle } from "./look.js";
import type { SceneTexts } from "./sceneTexts.js";

const ORIGIN = { x: 0, y: 0, z: 0 };
const NO_SLOT = -1;
/** The settings of a set that are written into the record of each item. */
const WRITTEN = ["priority", "normal", "minDistance", "maxDistance", "icon"] as const;

/** What is told of changes to the contents. */
export interface ContentsOwner extends Source {
    warn(problem: string): void;
    /** Called when one item has been added or edited. */
    onItemWritten(slot: number): void;
}

/** One behaviour's labels in its scene's table. */
export class Contents implements BaseStyle {
    /** Changes with any of them. */
    version = 0;
    /** Changes when all of them may have moved or changed their size. */
    reshapings = 0;
    /** Changes when most of them are new. */
    generation = 0;
    hasNormals = false;
    style!: SharedStyle;
    private ownSlots: number[] = [];
    private list: ItemList | null = null;
    private builtTree: PriorityTree | null = null;
    private readonly plain = new ItemStyle(this, null);
    /** For the items that have settings of their own, by those as JSON. */
    private readonly looks = new Map<string, ItemStyle>();

    constructor(
        private readonly shared: SceneTexts,
        private readonly owner: ContentsOwner,
        private readonly icons: HeldIcons
    ) {}

    /** The slot of each entry of the list. That of an item that has been removed is below 0. */
    get slots(): number[] {
        return this.list?.slots ?? this.ownSlots;
    }

    get count(): number {
        return this.list?.count ?? this.ownSlots.length;
    }

    /** The items by place and priority. Only a large set asks for it. */
    get tree(): PriorityTree {
        this.builtTree ??= new PriorityTree(
            this.shared.table,
            this.slots.filter((slot) => slot !== NO_SLOT)
        );
        return this.builtTree;
    }

    /** @param source what the user knows the label by */
    setText(text: string, values: Readonly<TextSettings>, source: unknown): void {
        if (this.ownSlots.length === 0) this.ownSlots = [this.shared.takeSlot(this.owner)];
        this.icons.keepOnly(() => this.restyle(values));
        this.write(this.ownSlots[0], { text, position: ORIGIN }, this.plain, source);
    }

    /** An item that stays keeps its slot, and so its place and its fade. */
    setItems(list: ItemList, values: Readonly<TextSettings>): void {
        const before = this.list;
        if (list !== before) this.assignSlots(list);
        if (list === before && WRITTEN.every((name) => values[name] === this.style.values[name])) this.restyle(values);
        // Items that have just been assigned have been checked. Others may have been edited since.
        else this.writeAll(values, before !== null && list !== before);
    }

    addItem(index: number): void {
        this.slots[index] = this.shared.takeSlot(this.owner);
        this.writeOne(index);
    }

    updateItem(index: number): void {
        this.builtTree?.remove(this.slots[index]);
        this.writeOne(index);
    }

    removeItem(index: number): void {
        const { slots } = this;
        this.builtTree?.remove(slots[index]);
        this.shared.giveBack(slots[index]);
        slots[index] = NO_SLOT;
    }

    /** @returns whether any label has moved to another slot */
    leaveSlotsFrom(first: number): boolean {
        const { shared, slots } = this;
        const hasAny = slots.some((slot) => slot >= first);
        slots.forEach((slot, index) => {
            if (slot < first) return;
            slots[index] = shared.takeSlot(this.owner);
            shared.table.copy(slot, slots[index]);
            shared.giveBack(slot);
        });
        if (hasAny) this.builtTree = null;
        return hasAny;
    }

    clear(): void {
        for (const slot of this.slots.splice(0)) if (slot !== NO_SLOT) this.shared.giveBack(slot);
        this.list = null;
        this.builtTree = null;
        this.icons.dispose();
    }

    private restyle(values: Readonly<TextSettings>): void {
        const before = this.style as SharedStyle | undefined;
        this.style = new SharedStyle(values, this.icons.at(values.icon));
        this.version++;
        const isAlike = before?.sizeKey === this.style.sizeKey && before.values.enabled === values.enabled;
        if (!isAlike) this.reshapings++;
    }

    private writeAll(values: Readonly<TextSettings>, areChecked: boolean): void {
        this.looks.clear();
        this.hasNormals = false;
        this.builtTree = null;
        this.reshapings++;
        this.icons.keepOnly(() => {
            this.restyle(values);
            this.list?.entries.forEach((item, index) => item && this.writeItem(index, areChecked));
        });
    }

    private writeOne(index: number): void {
        this.writeItem(index, true);
        this.builtTree?.add(this.slots[index]);
        this.owner.onItemWritten(this.slots[index]);
        // An item whose icon keeps changing would otherwise hold every icon that it has had.
        if (this.icons.count > 2 * this.count + 1) this.writeAll(this.style.values, false);
    }

    private writeItem(index: number, isChecked: boolean): void {
        const item = this.list?.entries[index] as LabelItem;
        const slot = this.slots[index];
        try {
            if (!isChecked) CheckItem(item, index);
            this.write(slot, item, this.lookOf(item), item);
        } catch (error) {
            this.owner.warn(`${(error as Error).message} It is left out.`);
            this.write(slot, { text: "", position: ORIGIN }, new ItemStyle(this, { enabled: false }), item);
        }
    }

    private write(slot: number, item: LabelItem, look: ItemStyle, source: unknown): void {
        const { values } = this.style;
        this.shared.table.write(slot, item, look, values, source);
        if (item.normal ?? values.normal) this.hasNormals = true;
        this.version++;
    }

    /** An app may make its items anew each time, so a new one without an id also takes over from one with its text that has gone. */
    private assignSlots(list: ItemList): void {
        const { shared, list: before } = this;
        list.compact();
        const items = list.entries as LabelItem[];
        const unclaimed = before?.slots.slice() ?? [];
        const claim = (index = -1) => {
            const slot = index < 0 ? NO_SLOT : unclaimed[index];
            if (slot !== NO_SLOT) unclaimed[index] = NO_SLOT;
            return slot;
        };
        const stayed = items.map((item) => claim(before?.find(item)));

        const byText = new Map<string, number[]>();
        for (let index = unclaimed.length - 1; index >= 0; index--) {
            if (unclaimed[index] === NO_SLOT || before?.idAt(index) !== undefined) continue;
            const text = shared.table.texts[unclaimed[index]];
            byText.set(text, byText.get(text) ?? []);
            byText.get(text)?.push(index);
        }
        const kept = stayed.map((slot, index) => (slot === NO_SLOT ? claim(byText.get(items[index].text)?.pop()) : slot));
        for (const slot of unclaimed) if (slot !== NO_SLOT) shared.giveBack(slot);
        list.slots = kept.map((slot) => (slot === NO_SLOT ? shared.takeSlot(this.owner) : slot));
        if (kept.filter((slot) => slot === NO_SLOT).length > kept.length / 2) this.generation++;
        this.list = list;
    }

    private lookOf(item: LabelItem): ItemStyle {
        const own = SharedSettingsOf(item);
        if (!own) return this.plain;
        const key = JSON.stringify(own);
        let look = this.looks.get(key);
        if (!look) {
            // An item whose colour is tweened would otherwise add one in each frame.
            if (this.looks.size > this.count) this.looks.clear();
            const settings = CheckSettings(own);
            look = new ItemStyle(this, settings, this.icons.at(settings.icon ?? null));
            this.looks.set(key, look);
        }
        return look;
    }
}
