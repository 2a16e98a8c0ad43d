import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type { ISceneExplorerService, ISelectionService } from "@babylonjs/inspector";
import { Subscriptions } from "../../babylon/observers.js";
import { BehaviorsOf } from "../../core/saving/savedBehavior.js";
import { ApplicationsFor, type Commands } from "./commands.js";
import { NounFor } from "./edits/inspected.js";
import { Kins, MeshIndex } from "./edits/relatives.js";
import type { SceneEditor } from "./edits/sceneEditor.js";
import { Ui } from "./panel/ui.js";

/** Milliseconds between looks at the scene. The app's own additions and removals announce nothing. */
const POLL_INTERVAL = 1000;
/** After the Inspector's nodes, and before its materials. */
const SECTION_ORDER = 150;
const COMMAND_ORDER = 500;

/** Stands for a node in an older Inspector, whose explorer can list each thing only once. */
class StandIn {
    constructor(readonly node: TransformNode) {}
}

/** Lists the nodes that have a behaviour in the scene explorer, and puts the kit's commands in its context menu. */
export class Explorer {
    private nodes: TransformNode[] = [];
    private titles: string[] = [];
    private readonly standIns = new WeakMap<TransformNode, StandIn>();
    private readonly listChanged = new Observable<object>();
    private readonly section: IDisposable;
    private menu: IDisposable[] = [];
    private readonly timer = setInterval(() => this.update(), POLL_INTERVAL);
    private readonly subscriptions = new Subscriptions();
    private readonly listening = new AbortController();

    constructor(
        private readonly editor: SceneEditor,
        private readonly commands: Commands,
        private readonly explorer: ISceneExplorerService,
        private readonly selection: ISelectionService
    ) {
        this.section = explorer.addSection<object>({
            displayName: "Billboards",
            order: SECTION_ORDER,
            getRootEntities: () => this.nodes.map((node) => this.entityFor(node)),
            getEntityDisplayInfo: (entity) => ({ name: TitleOf(NodeOf(entity) as TransformNode) }),
            getEntityAddedObservables: () => [this.listChanged],
            getEntityRemovedObservables: () => [],
        });
        this.update();
        this.fillMenu();
        this.subscriptions.add(editor.changed, () => editor.progress === null && this.updateSoon());
        this.subscriptions.add(selection.onSelectedEntityChanged as Observable<void>, () => {
            const entity: unknown = selection.selectedEntity;
            if (entity instanceof StandIn) queueMicrotask(() => (selection.selectedEntity = entity.node));
        });
        // The explorer asks for an item's commands once, but their counts must be those of the moment.
        addEventListener("contextmenu", () => this.fillMenu(), { capture: true, signal: this.listening.signal });
    }

    dispose(): void {
        clearInterval(this.timer);
        this.subscriptions.clear();
        this.listening.abort();
        for (const each of [this.section, ...this.menu]) each.dispose();
    }

    private entityFor(node: TransformNode): object {
        if (Ui.ExplorerServiceIdentity) return node;
        const standIn = this.standIns.get(node) ?? new StandIn(node);
        this.standIns.set(node, standIn);
        return standIn;
    }

    /** A drag edits in every frame, and adds nothing. */
    private updateSoon(): void {
        const { done, undone } = this.editor.history;
        if (undone.length > 0 || !done.at(-1)?.gesture) this.update();
    }

    private update(): void {
        const { transformNodes, meshes } = this.editor.scene;
        const nodes = [...transformNodes, ...meshes].filter((node) => BehaviorsOf(node).length > 0);
        const titles = nodes.map(TitleOf);
        const isSame = (node: TransformNode, index: number) => node === this.nodes[index] && titles[index] === this.titles[index];
        if (nodes.length === this.nodes.length && nodes.every(isSame)) return;
        this.nodes = nodes;
        this.titles = titles;
        this.listChanged.notifyObservers(this.editor.scene);
        this.fillMenu();
    }

    private fillMenu(): void {
        const { editor, commands } = this;
        const { done, undone } = editor.history;
        const index = new MeshIndex(editor.scene);
        for (const each of this.menu) each.dispose();
        this.menu = [];
        this.addCommand(
            () => done.length > 0 && `Undo: ${done.at(-1)?.label}`,
            () => commands.undo()
        );
        this.addCommand(
            () => undone.length > 0 && `Redo: ${undone.at(-1)?.label}`,
            () => commands.redo()
        );
        this.addCommand(
            (node) => BehaviorsOf(node).length > 0 && "Copy settings",
            (node) => commands.copy(node)
        );
        this.addCommand(
            () => "Paste settings",
            (node) => commands.paste(node)
        );
        const applications = new WeakMap<TransformNode, ReturnType<typeof ApplicationsFor>>();
        for (const kin of Kins) {
            const labelFor = (node: TransformNode) => {
                applications.set(node, applications.get(node) ?? ApplicationsFor(node, index, editor.edited.has(node)));
                return applications.get(node)?.find((application) => application.kin === kin)?.label ?? false;
            };
            this.addCommand(labelFor, (node) => commands.apply(node, kin));
        }
    }

    /** @param labelFor gives false for a node that the command is not for */
    private addCommand(labelFor: (node: TransformNode) => string | false, execute: (node: TransformNode) => Promise<void>): void {
        const command = this.explorer.addEntityCommand<object>({
            order: COMMAND_ORDER + this.menu.length,
            predicate: (entity): entity is object =>
                NodeOf(entity) !== null && labelFor(NodeOf(entity) as TransformNode) !== false,
            getCommand: (entity) => {
                const node = NodeOf(entity) as TransformNode;
                // The section of the selected node shows what came of it.
                const run = () => {
                    this.selection.selectedEntity = node;
                    return execute(node);
                };
                return { type: "action", mode: "contextMenu", displayName: labelFor(node) || "", execute: run };
            },
        });
        this.menu.push(command);
    }
}

function NodeOf(entity: unknown): TransformNode | null {
    if (entity instanceof StandIn) return entity.node;
    return entity instanceof TransformNode ? entity : null;
}

function TitleOf(node: TransformNode): string {
    const nouns = BehaviorsOf(node).map(({ _kitStore: store }) => NounFor(store.schema));
    return `${node.name} (${nouns.join(", ")})`;
}
