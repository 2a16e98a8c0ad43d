import type { Source } from "../../label/views/view.js";
import { CheckItem, CheckSettings, SharedSettingsOf } from "../items.js";
import type { LabelItem, TextSettings } from "../types.js";
import type { HeldIcons } from "./heldIcons.js";
import { SharedStyle } from "./look.js";
import type { SceneTexts } from "./sceneTexts.js";

const ORIGIN = { x: 0, y: 0, z: 0 };

/** One behaviour's labels in its scene's table. */
export class Contents {
    /** The slot of each item. */
    slots: number[] = [];
    /** Changes with any of them. */
    version = 0;
    hasNormals = false;
    private items: readonly LabelItem[] = [];
    private base: SharedStyle | null = null;
    /** For the items that have settings of their own, by those as JSON. */
    private readonly looks = new Map<string, SharedStyle>();

    constructor(
        private readonly shared: SceneTexts,
        private readonly source: Source,
        private readonly icons: HeldIcons,
        private readonly warn: (problem: string) => void
    ) {}

    /** @param owner what the user knows the label by */
    setText(text: string, values: Readonly<TextSettings>, owner: unknown): void {
        if (this.slots.length === 0) this.slots = [this.shared.takeSlot(this.source)];
        this.icons.keepOnly(() => this.write(this.slots[0], { text, position: ORIGIN }, this.styleOf(values), owner));
    }

    /** An item that stays keeps its slot, and so its place and its fade. */
    setItems(items: readonly LabelItem[], values: Readonly<TextSettings>): void {
        const isFirst = this.base === null;
        const areNew = items !== this.items;
        if (areNew) this.assignSlots(items);
        // Items that have just been assigned have been checked. Others may have been edited since.
        this.writeAll(values, areNew && !isFirst);
    }

    updateItem(index: number): void {
        this.update(index, false);
        // An item whose icon keeps changing would otherwise hold every icon that it has had.
        if (this.icons.count > 2 * this.items.length + 1) this.writeAll((this.base as SharedStyle).values, false);
    }

    /** @returns whether any label has moved to another slot */
    leaveSlotsFrom(first: number): boolean {
        const { shared, slots } = this;
        const hasAny = slots.some((slot) => slot >= first);
        slots.forEach((slot, index) => {
            if (slot < first) return;
            slots[index] = shared.takeSlot(this.source);
            shared.table.copy(slot, slots[index]);
            shared.giveBack(slot);
        });
        return hasAny;
    }

    clear(): void {
        for (const slot of this.slots) this.shared.giveBack(slot);
        this.slots = [];
        this.items = [];
        this.icons.dispose();
    }

    private writeAll(values: Readonly<TextSettings>, areChecked: boolean): void {
        this.looks.clear();
        this.hasNormals = false;
        this.version++;
        this.icons.keepOnly(() => {
            this.base = this.styleOf(values);
            for (let index = 0; index < this.items.length; index++) this.update(index, areChecked);
        });
    }

    private styleOf(values: Readonly<TextSettings>): SharedStyle {
        return new SharedStyle(values, this.icons.at(values.icon));
    }

    private update(index: number, isChecked: boolean): void {
        const item = this.items[index];
        const slot = this.slots[index];
        const base = this.base as SharedStyle;
        try {
            if (!isChecked) CheckItem(item, index);
            this.write(slot, item, this.lookOf(item, base), item);
        } catch (error) {
            this.warn(`${(error as Error).message} It is left out.`);
            this.write(slot, { text: "", position: ORIGIN }, this.styleOf({ ...base.values, enabled: false }), item);
        }
    }

    private write(slot: number, item: LabelItem, look: SharedStyle, source: unknown): void {
        this.shared.table.write(slot, item, look, source);
        if (item.normal ?? look.values.normal) this.hasNormals = true;
        this.version++;
    }

    /** An app may make its items anew each time, so a new one also takes over from one with its text that has gone. */
    private assignSlots(items: readonly LabelItem[]): void {
        const { shared, slots } = this;
        const byItem = new Map(this.items.map((item, index) => [item, slots[index]]));
        const unclaimed = new Set(slots);
        const claim = (slot: number | undefined) => (slot !== undefined && unclaimed.delete(slot) ? slot : undefined);
        const stayed = items.map((item) => claim(byItem.get(item)));

        const byText = new Map<string, number[]>();
        for (const slot of [...unclaimed].reverse()) {
            const text = shared.table.texts[slot];
            byText.set(text, byText.get(text) ?? []);
            byText.get(text)?.push(slot);
        }
        const kept = stayed.map((slot, index) => slot ?? claim(byText.get(items[index].text)?.pop()));
        for (const slot of unclaimed) shared.giveBack(slot);
        this.slots = kept.map((slot) => slot ?? shared.takeSlot(this.source));
        this.items = items;
    }

    private lookOf(item: LabelItem, base: SharedStyle): SharedStyle {
        const own = SharedSettingsOf(item);
        if (!own) return base;
        const key = JSON.stringify(own);
        let look = this.looks.get(key);
        if (!look) {
            // An item whose colour is tweened would otherwise add one in each frame.
            if (this.looks.size > this.items.length) this.looks.clear();
            const settings = CheckSettings(own);
            look = this.styleOf({ ...base.values, ...settings, enabled: base.values.enabled && settings.enabled !== false });
            this.looks.set(key, look);
        }
        return look;
    }
}
