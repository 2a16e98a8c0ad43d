import { Element } from "./page.js";

/** Knows whether the scene has edits that no file holds, and asks before they are lost. */
export class UnsavedWork {
    private hasEdits = false;

    constructor(private readonly save: () => Promise<unknown>) {
        addEventListener("beforeunload", (event) => {
            if (this.hasEdits) event.preventDefault();
        });
    }

    set(hasEdits: boolean): void {
        this.hasEdits = hasEdits;
        Element("save").toggleAttribute("data-unsaved", hasEdits);
        Element("save").title = hasEdits ? "The scene has edits that are not saved" : "";
    }

    /**
     * Asks if there are edits, and saves them if that is the answer.
     * @param next completes "Save your edits before …"
     * @returns false if the user would rather keep the scene
     */
    async mayDiscard(next: string): Promise<boolean> {
        if (!this.hasEdits) return true;
        const dialog = Element<HTMLDialogElement>("question");
        Element("question-text").textContent = `Save your edits before ${next}?`;
        // Escape closes the dialog with this answer.
        dialog.returnValue = "cancel";
        dialog.showModal();
        await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
        if (dialog.returnValue === "save") await this.save();
        return dialog.returnValue === "save" || dialog.returnValue === "discard";
    }
}
