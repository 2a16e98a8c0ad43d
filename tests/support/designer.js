// What a person does in the Inspector, without its page: each function calls what the button or the row of that name calls.
import { Definitions } from "../../src/behaviors/list.ts";
import { ReadSettingsText, SettingsAsText } from "../../src/integrations/inspector/edits/clipboard.ts";
import { InspectedOn } from "../../src/integrations/inspector/edits/inspected.ts";
import { AddBehavior, ChangeSettings, Imitate, RemoveBehavior } from "../../src/integrations/inspector/edits/operations.ts";
import { SceneEditor } from "../../src/integrations/inspector/edits/sceneEditor.ts";
import { TakeSnapshot } from "../../src/integrations/inspector/edits/snapshot.ts";

export const offersFor = (node) =>
    Definitions.flatMap((definition) => definition.offers(node).map((offer) => ({ ...offer, definition })));

/** @param title the behaviour's class without "Behavior". Default: the node's first. */
export const inspectedOn = (node, title) => InspectedOn(node).find(({ behavior }) => !title || behavior.name === title);

export function designer(scene) {
    const editor = SceneEditor.Of(scene);
    const change = (node, changes, title, gesture) =>
        editor.edit("Change", node, () => ChangeSettings(node, inspectedOn(node, title), changes), gesture);
    return {
        editor,
        change,
        add(node, label) {
            const { definition, add } = offersFor(node).find((offer) => offer.label === label);
            editor.edit(label, node, () => AddBehavior(node, definition, add));
            return inspectedOn(node, definition.Behavior._schema.title).behavior;
        },
        remove: (node, title) => editor.edit("Remove", node, () => RemoveBehavior(node, inspectedOn(node, title))),
        async open(node, name, files, title) {
            const { behavior, definition } = inspectedOn(node, title);
            const chooser = definition.files[name];
            const file = await chooser.open(files, scene);
            change(node, { [name]: file, ...chooser.changesWith?.(file, behavior) }, title);
        },
        /** An item of the panel of the node's first behaviour. */
        item(node, label) {
            const { behavior, definition } = inspectedOn(node);
            return definition.header(behavior, node).find((item) => (item.label ?? item.setting?.label) === label);
        },
        copy: SettingsAsText,
        async paste(node, text) {
            const { models, notes } = await ReadSettingsText(text, scene);
            editor.edit("Paste", node, () => Imitate(node, models));
            return notes;
        },
        apply(node, others) {
            const { behaviors } = TakeSnapshot(node);
            return editor.editEach("Apply", others, (other) => Imitate(other, behaviors));
        },
    };
}
