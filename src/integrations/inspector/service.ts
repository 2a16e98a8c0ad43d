import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { IDisposable } from "@babylonjs/core/scene.js";
import type * as Inspector from "@babylonjs/inspector";
import { createElement } from "react";
import { SuppressStockRows } from "../../core/stockRows.js";
import { Pane } from "./pane.js";
import { Section } from "./section.js";
import { Ui } from "./ui.js";
import { Viewport } from "./viewport.js";

const SECTION = "Billboard";

/**
 * Adds a Billboard section to the Inspector for every mesh, instance and transform node.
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
    ] {
        return [Ui.PropertiesServiceIdentity, Ui.SelectionServiceIdentity, Ui.GizmoServiceIdentity, Ui.SceneContextIdentity];
    },

    factory(
        properties: Inspector.IPropertiesService,
        selection: Inspector.ISelectionService,
        gizmos: Inspector.IGizmoService,
        { currentScene }: Inspector.ISceneContext
    ): IDisposable {
        const pane = new Pane();
        const selected = () => (selection.selectedEntity instanceof TransformNode ? selection.selectedEntity : null);
        const select = (node: Node) => {
            selection.selectedEntity = node;
        };

        const viewport = new Viewport(gizmos);
        pane.changed.add(() => viewport.show(selected()));

        const observer = selection.onSelectedEntityChanged.add(() => pane.select(selected()));
        pane.select(selected());
        const restoreStockRows = currentScene && SuppressStockRows(currentScene);
        const section = properties.addSection({ identity: SECTION, order: -1 });
        const content = properties.addSectionContent({
            key: SECTION,
            predicate: (entity): entity is TransformNode => entity instanceof TransformNode,
            content: [
                {
                    section: SECTION,
                    component: ({ context }: { context: TransformNode }) =>
                        createElement(Section, { node: context, pane, select }),
                },
            ],
        });

        return {
            dispose() {
                content.dispose();
                section.dispose();
                restoreStockRows?.();
                observer.remove();
                pane.changed.clear();
                pane.select(null);
                viewport.show(null);
            },
        };
    },
};
