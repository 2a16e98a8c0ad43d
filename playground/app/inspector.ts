import { SceneLoader, Tools, type Scene } from "@babylonjs/core";
import type { InspectorOptions, InspectorToken } from "@babylonjs/inspector";
import { Element } from "./page.js";

/** Each of the Inspector's sides is at least 350 pixels wide, so a narrower window has one, and a phone has it below the scene. */
const PHONE = matchMedia("(width <= 700px)");
const NARROW = matchMedia("(width < 1050px)");

const GIF_WORKER = new URL("gif.js.optimized/dist/gif.worker.js", import.meta.url).href;

/** Opens Babylon's Inspector, with the kit's section, wherever it leaves the scene in sight. */
export class InspectorPanel {
    private token: InspectorToken | null = null;

    /** @param onLayoutChanged called when the window has come to need another arrangement */
    constructor(
        private readonly onEdit: () => void,
        onLayoutChanged: () => void
    ) {
        for (const query of [PHONE, NARROW]) query.addEventListener("change", () => this.token && onLayoutChanged());
        // Its Tools pane fails as a whole if it cannot fetch this file.
        Tools.PreprocessUrl = (url) => (url.endsWith("/dist/gif.worker.js") ? GIF_WORKER : url);
        // The Inspector turns on glTF validation, which fetches its code from the network. This runs after the Inspector's observer.
        SceneLoader.OnPluginActivatedObservable.add((plugin) => queueMicrotask(() => Object.assign(plugin, { validate: false })));
    }

    async open(scene: Scene): Promise<void> {
        await this.close();
        const [{ ShowInspector }, { BillboardServiceDefinition }, { WatchEdits }] = await Promise.all([
            import("@babylonjs/inspector"),
            import("babylonjs-billboard-kit/inspector"),
            import("./inspectorEdits.js"),
        ]);
        Element("drawer").hidden = !PHONE.matches;
        this.token = ShowInspector(scene, {
            containerElement: Element(PHONE.matches ? "drawer" : "view"),
            serviceDefinitions: [BillboardServiceDefinition, WatchEdits(scene, this.onEdit)],
            layoutMode: "inline",
            sidePaneRemapper: NARROW.matches ? ToOneSide : undefined,
            themeMode: "dark",
            disableTeachingMoments: true,
        } as Partial<InspectorOptions>);
    }

    /** Closing takes a moment, and the next Inspector must wait for it. */
    async close(): Promise<void> {
        await this.token?.dispose();
        this.token = null;
        Element("drawer").hidden = true;
    }
}

/** On a phone the panes are tabs. Otherwise the scene explorer is above the others. */
function ToOneSide({ horizontalLocation }: { horizontalLocation: string }) {
    return { horizontalLocation: "right", verticalLocation: PHONE.matches || horizontalLocation === "left" ? "top" : "bottom" };
}
