// How the kit calls the app's observers, which may pick, edit, remove, dispose or throw. Only those of `set` and of an assignment
// are called directly, because their errors have a caller to go to.

const waiting: (() => void)[] = [];
let next = 0;

/** Calls observers now, which the kit's state must be whole for. An error of theirs is logged as it is, and the caller goes on. */
export function RunAppCode(action: () => void): void {
    try {
        action();
    } catch (error) {
        console.error(error);
    }
}

/** Calls observers once the step that is under way has ended: at the next `RunWaitingAppCode`, and at the latest in a microtask. */
export function RunAppCodeSoon(action: () => void): void {
    if (waiting.push(action) === 1) queueMicrotask(RunWaitingAppCode);
}

/** An observer may cause a further call, which goes on with the same list. */
export function RunWaitingAppCode(): void {
    if (waiting.length === 0) return;
    while (next < waiting.length) RunAppCode(waiting[next++]);
    waiting.length = 0;
    next = 0;
}
