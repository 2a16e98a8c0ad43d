import type { LabelItem } from "./types.js";

export type ItemId = string | number;

/** The items that a pointer has left, which it also does when one is removed. An observer may then still try to update it. */
export const leftItems = new WeakSet<object>();

/** The items of a set. One is found, added or removed at a cost that does not grow with the set. */
export class ItemList {
    /** In order, with `null` where one has been removed. */
    entries: (LabelItem | null)[];
    /** For each entry, its slot in the scene's table. Whoever shows the list fills these in. */
    slots: number[] = [];
    count: number;
    /** The id under which each entry is filed. The app may have edited the item's own since. */
    private ids: (ItemId | undefined)[] = [];
    private readonly byKey = new Map<LabelItem | ItemId, number>();

    /** @param array the items as the behaviour's settings hold them */
    constructor(public array: readonly LabelItem[]) {
        this.entries = array.slice();
        this.count = array.length;
        this.fileAll();
    }

    /** The entry with an id, or with an item's id, or else the item's own entry. @returns -1 if there is none */
    find(key: LabelItem | ItemId): number {
        const { byKey } = this;
        const id = typeof key === "object" ? key?.id : undefined;
        return (id === undefined ? undefined : byKey.get(id)) ?? byKey.get(key) ?? -1;
    }

    /** The entry of this very object, or -1. */
    indexOf(item: LabelItem): number {
        return this.byKey.get(item) ?? -1;
    }

    idAt(index: number): ItemId | undefined {
        return this.ids[index];
    }

    /** @returns the new entry */
    add(item: LabelItem): number {
        this.count++;
        this.file(this.entries.push(item) - 1);
        return this.entries.length - 1;
    }

    replace(index: number, item: LabelItem): void {
        this.unfile(index);
        this.entries[index] = item;
        this.file(index);
    }

    remove(index: number): void {
        this.unfile(index);
        this.entries[index] = null;
        this.count--;
    }

    /** Closes the gaps, so that an entry's index is that of its item. */
    compact(): void {
        const { entries } = this;
        if (entries.length === this.count) return;
        this.slots = this.slots.filter((_, index) => entries[index]);
        this.entries = entries.filter(Boolean);
        this.fileAll();
    }

    private fileAll(): void {
        this.byKey.clear();
        this.ids = [];
        for (let index = 0; index < this.entries.length; index++) this.file(index);
    }

    private file(index: number): void {
        const item = this.entries[index] as LabelItem;
        this.ids[index] = item.id;
        this.byKey.set(item, index);
        if (item.id !== undefined) this.byKey.set(item.id, index);
    }

    private unfile(index: number): void {
        for (const key of [this.entries[index] as LabelItem, this.ids[index] as ItemId])
            if (this.byKey.get(key) === index) this.byKey.delete(key);
    }
}
