import { SideTable } from "../babylon/state.js";

/** Counts, for each mesh, the billboards that need one thing of it. */
export class HoldCounts<Owner extends object> {
    private readonly counts: SideTable<Owner, number>;

    constructor(name: string) {
        this.counts = new SideTable(name);
    }

    /** Calls with `on` and without pair up. @returns whether that was the first hold, or the release of the last */
    change(owner: Owner, on: boolean): boolean {
        const count = (this.counts.get(owner) ?? 0) + (on ? 1 : -1);
        this.counts.set(owner, count || undefined);
        return count === Number(on);
    }
}
