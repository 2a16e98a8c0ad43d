import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type * as Inspector from "@babylonjs/inspector";
import { createElement } from "react";
import { Subscriptions } from "../../babylon/observers.js";
import { SuppressStockRows } from "../../core/stockRows.js";
import { Commands } from "./commands.js";
import { SceneEditor } from "./edits/sceneEditor.js";
import { Explorer } from "./explorer.js";
import { Keyboard } from "./keyboard.js";
import { Pane } from "./pane.js";
import { Section } from "./panel/section.js";
import { Ui } from "./panel/ui.js";
import { ProjectLink } from "./project.js";
import { Viewport } from "./viewport/viewport.js";

const SECTION = "Billboard";

/**
 * Adds a Billboard section to the Inspector for every mesh, instance and transform node, with undo, handles in the viewport, and a list
 * in the scene explorer.
 *
 * @example
 * ShowInspector(scene, { serviceDefinitions: [BillboardServiceDefinition] });
 */
export const BillboardServiceDefinition = {
    friendlyName: "Billboards",

    get consumes(): [
        typeof Inspector.PropertiesServiceIdentity,
        typeof Inspector.SelectionServiceIdentity,
        typeof Inspector.GizmoServiceIdentity,
        typeof Inspector.SceneContextIdentity,
        typeof Inspector.SceneExplorerServiceIdentity,
    ] {
        return [
            Ui.PropertiesServiceIdentity,
            Ui.SelectionServiceIdentity,
            Ui.GizmoServiceIdentity,
            Ui.SceneContextIdentity,
            Ui.SceneExplorerServiceIdentity,
        ];
    },

    factory(
        properties: Inspector.IPropertiesService,
        selection: Inspector.ISelectionService,
        gizmos: Inspector.IGizmoService,
        { currentScene: scene }: Inspector.ISceneContext,
        sceneExplorer?: Inspector.ISceneExplorerService
    ): IDisposable {
        if (!scene) return { dispose() {} };
        const editor = SceneEditor.Of(scene);
        const pane = new Pane(editor);
        const commands = new Commands(pane);
        const keyboard = new Keyboard(pane, commands);
        const viewport = new Viewport(pane, gizmos);
        const selected = () => (selection.selectedEntity instanceof TransformNode ? selection.selectedEntity : null);
        const select = (node: Node) => {
            selection.selectedEntity = node;
        };

        const subscriptions = new Subscriptions();
        subscriptions.add(editor.changed, () => pane.refresh());
        subscriptions.add(pane.changed, () => viewport.update());
        const observer = selection.onSelectedEntityChanged.add(() => pane.select(selected()));
        pane.select(selected());
        const restoreStockRows = SuppressStockRows(scene);
        const component = ({ context: node }: { context: TransformNode }) =>
            createElement(Section, { node, pane, commands, keyboard, select });
        const parts = [
            properties.addSectionContent({
                key: SECTION,
                predicate: (entity): entity is TransformNode => entity instanceof TransformNode,
                content: [{ section: SECTION, component }],
            }),
            properties.addSection({ identity: SECTION, order: -1 }),
            new ProjectLink(editor, properties),
            sceneExplorer && new Explorer(editor, commands, sceneExplorer, selection),
            keyboard,
        ];

        return {
            dispose() {
                editor.finish();
                for (const part of parts) part?.dispose();
                restoreStockRows();
                observer.remove();
                pane.select(null);
                subscriptions.clear();
            },
        };
    },
};
