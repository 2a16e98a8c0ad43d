import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { IPropertiesService } from "@babylonjs/inspector";
import { SourceOf } from "../../babylon/nodes.js";
import { Subscriptions } from "../../babylon/observers.js";
import { DefineSavedOverrides } from "../../babylon/overrides/copy.js";
import { SetOverrides } from "../../babylon/overrideSet.js";
import { SideTable } from "../../babylon/state.js";
import { REFERENCE, VERSION } from "../../core/saving/entry.js";
import { KeyIn, KeyOf } from "../../core/saving/keys.js";
import { HasEntry, ReplaceEntry } from "../../core/saving/metadata.js";
import { EntryFor, type SavedNode } from "../../core/saving/save.js";
import { BehaviorsOf } from "../../core/saving/savedBehavior.js";
import type { EmbeddedFile } from "../../settings/check.js";
import { ReadRecord, WithFilesOnce, WriteRecord } from "./edits/projectRecord.js";
import type { SceneEditor } from "./edits/sceneEditor.js";

/** The property of the scene that a project's override assigns. */
const PROPERTY = "billboardKitProject";
/** Milliseconds of rest after an edit, before the record is written again. */
const DELAY = 500;

/** While a project is being saved: the keys of the nodes whose files the record holds, and the ids of the files that the rest have written. */
const saves = new SideTable<Scene, { recorded: Set<string | null>; seen: Set<string> }>("projectSave");

/** A project saves the nodes that are of no asset one by one, and each would bring its own copy of a file. */
const FilesOnceOverrides = DefineSavedOverrides((node, saved: SavedNode) => {
    const save = saves.get(node.getScene());
    for (const each of [saved, ...(saved.instances ?? [])]) {
        if (!save || !HasEntry(each.metadata)) continue;
        const entry = each.metadata.billboardKit;
        const key = KeyIn(entry);
        const text = WithFilesOnce(save.recorded.has(key) ? { version: VERSION, type: REFERENCE, key } : entry, save.seen);
        each.metadata = ReplaceEntry(each.metadata, JSON.parse(text) as never);
    }
});

/**
 * Keeps the kit's edits in the Inspector's projects. A project records only what `onPropertyChanged` announces, and assigns that again
 * when it is loaded. So the kit announces its record as a property of the scene, and reads the record when that property is assigned.
 */
export class ProjectLink {
    private readonly subscriptions = new Subscriptions();
    private readonly listening = new AbortController();
    private timer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly editor: SceneEditor,
        private readonly properties: IPropertiesService
    ) {
        const { scene } = editor;
        // An Inspector without the kit may have loaded a project before.
        const waiting: unknown = Reflect.get(scene, PROPERTY);
        Object.defineProperty(scene, PROPERTY, { configurable: true, enumerable: false, set: (text) => this.readSoon(text) });
        this.readSoon(waiting);

        this.subscriptions.add(editor.changed, () => this.writeSoon());
        this.subscriptions.add(this.announcements, ({ propertyKey }) => propertyKey === "name" && this.writeSoon());
        // The Inspector announces no save, and has all that it saves by the end of this click.
        const onClick = ({ target }: Event) => {
            if (target instanceof Element && target.closest("button")?.textContent.startsWith("Save Project")) this.prepareSave();
        };
        addEventListener("click", onClick, { capture: true, signal: this.listening.signal });
    }

    dispose(): void {
        if (this.timer !== undefined) this.write(this.editor.edited);
        this.subscriptions.clear();
        this.listening.abort();
        Reflect.deleteProperty(this.editor.scene, PROPERTY);
    }

    private get announcements() {
        type Announcement = { entity: unknown; propertyKey: PropertyKey; oldValue: unknown; newValue: unknown };
        return this.properties.onPropertyChanged as Observable<Announcement>;
    }

    /** The project's other overrides come first, because they may move or rename nodes. */
    private readSoon(text: unknown): void {
        if (typeof text !== "string" || text === "") return;
        queueMicrotask(() => {
            try {
                ReadRecord(text, this.editor);
            } catch (error) {
                Logger.Error(`Billboards: the project's record of them is not used, because ${(error as Error).message}`);
            }
        });
    }

    private writeSoon(): void {
        clearTimeout(this.timer);
        this.timer = this.editor.edited.size > 0 ? setTimeout(() => this.write(this.editor.edited), DELAY) : undefined;
    }

    private write(nodes: Iterable<Node>): void {
        clearTimeout(this.timer);
        this.timer = undefined;
        const { scene } = this.editor;
        if (scene.isDisposed) return;
        const newValue = WriteRecord(scene, nodes);
        this.announcements.notifyObservers({ entity: scene, propertyKey: PROPERTY, oldValue: "", newValue });
    }

    /** The record also takes the nodes that share a file with an edited one, so that it alone holds that file. */
    private prepareSave(): void {
        const { editor } = this;
        const { scene, edited } = editor;
        editor.finish();
        const nodes = [...scene.transformNodes, ...scene.meshes].filter((node) => BehaviorsOf(node).length > 0);
        if (nodes.length + edited.size === 0) return;
        const files = new Map(nodes.map((node) => [node, FileIdsOf(node)] as const).filter(([, ids]) => ids.length > 0));
        const editedFiles = new Set([...edited].flatMap((node) => files.get(node) ?? []));
        const sharing = [...files].filter(([, ids]) => ids.some((id) => editedFiles.has(id))).map(([node]) => node);
        // A node that is of no asset is saved with its key, which is the surest way to find it again.
        const recorded = [...edited, ...sharing];
        recorded.forEach(KeyOf);
        this.write(recorded);

        // A mesh saves its instances.
        const savers = new Set([...files.keys()].map((node) => SourceOf(node) ?? node));
        saves.set(scene, { recorded: new Set(sharing.map(KeyOf)), seen: new Set() });
        for (const node of savers) SetOverrides(node, FilesOnceOverrides, true);
        setTimeout(() => {
            saves.set(scene, undefined);
            for (const node of savers) SetOverrides(node, FilesOnceOverrides, false);
        });
    }
}

function FileIdsOf(node: Node): string[] {
    const files: EmbeddedFile[] = [];
    EntryFor(node, files);
    return files.map(({ id }) => id);
}
