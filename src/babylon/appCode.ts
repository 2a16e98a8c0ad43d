// How the kit calls the app's observers, which may pick, edit, remove, dispose or throw. Only those of `set` and of an assignment
// are called directly, because their errors have a caller to go to.

/** Observers may set each other off, as when each disposes of a node that the next follows. Beyond this many within each other, they take turns. */
const DEEPEST = 32;

const waiting: (() => void)[] = [];
let next = 0;
let depth = 0;
let isAnyTooDeep = false;

/** Calls observers now, which the kit's state must be whole for. An error of theirs is logged as it is, and the caller goes on. */
export function RunAppCode(action: () => void): void {
    if (depth >= DEEPEST) {
        isAnyTooDeep = true;
        return RunAppCodeSoon(action);
    }
    Call(action);
    if (isAnyTooDeep && depth === 0) RunWaitingAppCode();
}

/** Calls observers once the step that is under way has ended: at the next `RunWaitingAppCode`, and at the latest in a microtask. */
export function RunAppCodeSoon(action: () => void): void {
    if (waiting.push(action) === 1) queueMicrotask(RunWaitingAppCode);
}

/** An observer may cause a further call, which goes on with the same list. */
export function RunWaitingAppCode(): void {
    if (waiting.length === 0) return;
    // Whatever is left is run once the outermost observer has returned.
    if (depth >= DEEPEST || (isAnyTooDeep && depth > 0)) {
        isAnyTooDeep = true;
        return;
    }
    while (next < waiting.length) Call(waiting[next++]);
    waiting.length = 0;
    next = 0;
    isAnyTooDeep = false;
}

function Call(action: () => void): void {
    depth++;
    try {
        action();
    } catch (error) {
        console.error(error);
    } finally {
        depth--;
    }
}
