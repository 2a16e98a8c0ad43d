import type { Commands } from "./commands.js";
import type { Pane } from "./pane.js";

/** Marks the element that holds the section. */
export const SECTION_CLASS = "billboard-kit-section";
const CONTROL = "button, input";
const TAKES_TEXT = "textarea, [contenteditable]:not([contenteditable=false]), [role=textbox], input";
const TAKES_NO_TEXT = "[type=checkbox], [type=radio], [type=range], [type=button], [type=file], [type=color]";

/** The boxes that hold typing which has not been entered yet. */
const typedIn = new WeakSet<EventTarget>();

export function HasTyping(box: EventTarget): boolean {
    return typedIn.has(box);
}

/** Call it on a click. If the pressed button then goes, the focus moves to the nearest control that is left. */
export function KeepFocusNear(pressed: HTMLElement): void {
    const ancestors: HTMLElement[] = [];
    for (let each = pressed.parentElement; each; each = each.parentElement) ancestors.push(each);
    setTimeout(() => {
        const { activeElement, body } = pressed.ownerDocument;
        if (pressed.isConnected || activeElement !== body) return;
        const left = ancestors.find(
            (each) => each.isConnected && each.closest(`.${SECTION_CLASS}`) && each.querySelector(CONTROL)
        );
        left?.querySelector<HTMLElement>(CONTROL)?.focus({ preventScroll: true });
    });
}

/** Listens for Undo, Redo and Escape, and for the start of each gesture, in the page and in any window that the section is moved to. */
export class Keyboard {
    private readonly listening = new AbortController();
    private readonly windows = new WeakSet<Window>();

    constructor(
        private readonly pane: Pane,
        private readonly commands: Commands
    ) {
        this.listenIn(window);
    }

    listenIn(view: Window | null | undefined): void {
        if (!view || this.windows.has(view)) return;
        this.windows.add(view);
        // The Inspector's boxes stop their events on the way up.
        const options = { capture: true, signal: this.listening.signal };
        for (const type of ["keydown", "keyup"] as const) view.addEventListener(type, SendModifierAtOnce, options);
        view.addEventListener("pointerdown", () => this.pane.endGestures(), options);
        view.addEventListener("keydown", (event) => this.onKeyDown(event), options);
        view.addEventListener("keyup", ({ key, target }) => key === "Enter" && typedIn.delete(target as EventTarget), options);
        view.addEventListener("focusin", ({ target }) => typedIn.delete(target as EventTarget), options);
        view.addEventListener("input", ({ target }) => typedIn.add(target as EventTarget), options);
    }

    dispose(): void {
        this.listening.abort();
    }

    private onKeyDown(event: KeyboardEvent): void {
        // Shift and Alt change the step of a drag that is under way.
        if (!event.repeat && !["Shift", "Alt"].includes(event.key)) this.pane.endGestures();
        if (event.key === "Escape" && this.pane.notice?.refused) this.pane.say(null);
        const command = CommandFor(event);
        const { done, undone } = this.pane.editor.history;
        const target = event.composedPath()[0] as Partial<HTMLElement>;
        if (!command || event.defaultPrevented || HasOwnUndo(target)) return;
        if ((command === "undo" ? done : undone).length === 0 && this.pane.editor.progress === null) return;
        event.preventDefault();
        // A number's box shows a new value only while it has no focus.
        const box = target.matches?.("input") ? target : null;
        box?.blur?.();
        void this.commands[command]().then(() => setTimeout(() => box?.focus?.()));
    }
}

function CommandFor({ key = "", code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): "undo" | "redo" | null {
    if (altKey || !(ctrlKey || metaKey)) return null;
    // A keyboard with no Latin letters has its shortcuts where an American one has.
    const letter = (/^[a-z]$/i.test(key) ? key : code.replace("Key", "")).toLowerCase();
    if (letter === "z") return shiftKey ? "redo" : "undo";
    return letter === "y" && ctrlKey ? "redo" : null;
}

/** A box of the page's, such as a code editor, keeps its own undo. So does one of the section's while it holds typing. */
function HasOwnUndo(target: Partial<HTMLElement>): boolean {
    if (!target.matches?.(TAKES_TEXT) || target.matches(TAKES_NO_TEXT)) return false;
    return !target.closest?.(`.${SECTION_CLASS}`) || HasTyping(target as HTMLElement);
}

/**
 * Each row of the Inspector listens for Ctrl by itself. After a real key React renders between one listener and the next, counts
 * that as a loop, and throws at the fiftieth row. An event that a script sends reaches all the listeners before React renders.
 */
function SendModifierAtOnce(event: KeyboardEvent): void {
    if (!event.isTrusted || !["Control", "Alt", "Shift", "Meta"].includes(event.key)) return;
    event.stopImmediatePropagation();
    const isAllowed = event.target?.dispatchEvent(new KeyboardEvent(event.type, event));
    if (!isAllowed) event.preventDefault();
}
