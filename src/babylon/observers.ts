import type { Observable, Observer } from "@babylonjs/core/Misc/observable.js";

/**
 * Observers that are removed together, at once. Babylon either defers a removal to a timer or edits the list that it
 * may be walking, which skips or repeats a neighbour; these edit a fresh copy of the list instead.
 */
export class Subscriptions {
    private removers: (() => void)[] = [];

    add<T>(observable: Observable<T>, callback: (data: T) => void, first = false, mask?: number): void {
        CopyList(observable);
        const observer = observable.add(callback, mask, first);
        this.removers.push(() => RemoveNow(observable, observer));
    }

    clear(): void {
        for (const remove of this.removers.splice(0)) remove();
    }
}

export function RemoveNow<T>(observable: Observable<T>, observer: Observer<T>): void {
    CopyList(observable);
    observer._willBeUnregistered = true;
    observer.remove();
}

function CopyList<T>(observable: Observable<T>): void {
    observable["_observers"] = observable.observers.slice();
}
