// The Inspector tells of some of its edits only: not of a gizmo's drag, a deleted node or a pressed button. So any use of one of
// its controls counts as an edit, unless the control is known only to look. A needless question costs less than lost work.
import { PointerEventTypes, type Scene } from "@babylonjs/core";
import { GizmoServiceIdentity, type IGizmoService } from "@babylonjs/inspector";

const CONTROL = "button, input, textarea, [role=option], [role^=menuitem], [role=slider], [role=switch], [role=checkbox]";
const OWN_PAGE = "header, #work, #question";
const KIT_SECTION = ".billboard-kit-section";
const ONLY_LOOKS = [
    // The tabs of the panes.
    "button[role=radio]",
    ".fui-SearchBox *",
    ".fui-Link",
    ".fui-AccordionHeader__button",
    // A list or a pop-up that opens. Whatever is chosen in it is another control.
    "button[aria-haspopup]",
    "button[role=combobox]",
    "button[aria-expanded]",
].join();
const NAMES_THAT_ONLY_LOOK =
    /^(Copy|Copied|Expand|Sort |Translate$|Rotate$|Scale$|Bounding Box$|Edit mode$|Manage Extensions$|Save Project$|Capture|Export )/;
/** Buttons with no name that are outside these are the toolbars'. */
const ABOUT_THE_SCENE = "[role=treeitem], .fui-Accordion, [role=dialog]";
const KEYS_THAT_EDIT = /^(Arrow(Up|Down)|Page(Up|Down)|Enter|Delete)$/;

/** A service for `ShowInspector`, which calls `onEdit` when the user may have changed the scene. */
export function WatchEdits(scene: Scene, onEdit: () => void) {
    return {
        friendlyName: "Unsaved work",
        consumes: [GizmoServiceIdentity],
        factory(gizmos: IGizmoService) {
            const closing = new AbortController();
            for (const type of ["click", "input", "keydown", "pointermove", "drop"])
                addEventListener(type, (event) => MayEdit(event) && onEdit(), { capture: true, signal: closing.signal });

            const layer = gizmos.getUtilityLayer(scene);
            const presses = layer.value.utilityLayerScene.onPointerObservable.add(
                ({ pickInfo }) => pickInfo?.hit && onEdit(),
                PointerEventTypes.POINTERDOWN
            );
            return {
                dispose() {
                    closing.abort();
                    presses.remove();
                    layer.dispose();
                },
            };
        },
    };
}

function MayEdit(event: Event): boolean {
    const { target } = event;
    // Undo and Redo work wherever the focus is.
    if (event instanceof KeyboardEvent && (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key)) return true;
    if (!(target instanceof Element) || target.closest(OWN_PAGE)) return false;
    // A node that is dragged to another parent, or a file that a row of the kit's takes.
    if (event.type === "drop")
        return !(event as DragEvent).dataTransfer?.types.includes("Files") || target.closest(KIT_SECTION) !== null;
    // A number that is scrubbed, a slider or a colour's area.
    if (event.type === "pointermove") return (event as PointerEvent).buttons === 1 && IsScrubbed(target, event as PointerEvent);

    const control = target.closest(CONTROL);
    if (event instanceof KeyboardEvent) {
        if (event.key === "Delete" && target.closest("[role=treeitem]")) return true;
        if (!KEYS_THAT_EDIT.test(event.key)) return false;
        if (control?.matches("[role=combobox]")) return true;
    }
    if (!control || control.matches(ONLY_LOOKS)) return false;
    if (event.type === "click" && control.matches("textarea, input[type=text], input:not([type])")) return false;
    const name = control.ariaLabel ?? control.textContent;
    if (name === "" && control.matches("button")) return control.closest(ABOUT_THE_SCENE) !== null;
    return !NAMES_THAT_ONLY_LOOK.test(name);
}

function IsScrubbed(target: Element, { pointerId }: PointerEvent): boolean {
    return (
        target.closest(".fui-Slider, .fui-ColorPicker") !== null ||
        (target.hasPointerCapture(pointerId) && !!target.closest(".fui-Input"))
    );
}
