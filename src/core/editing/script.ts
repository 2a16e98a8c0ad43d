import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { KitBehavior } from "../kitBehavior.js";
import { EditableNames, type Schema } from "../../settings/schema.js";
import { FromField, ToField } from "./fields.js";

/** A behaviour as a script for the Babylon.js Editor, with a field for each of its settings. */
export abstract class Script<Behavior extends KitBehavior<object>> {
    /** The behaviour, from `onStart` to `onStop`. Change settings at run time through this. */
    behavior: Behavior | null = null;

    /** @internal */
    protected constructor(
        private readonly node: TransformNode,
        private readonly Class: { readonly _schema: Schema; new (): Behavior }
    ) {
        const schema = Class._schema;
        for (const name of EditableNames(schema)) Reflect.set(this, name, ToField(schema.settings[name], schema.defaults[name]));
    }

    /** The Editor sets the fields after construction, and calls this in the render loop, where nothing may throw. */
    onStart(): void {
        try {
            const schema = this.Class._schema;
            const options = Object.fromEntries(
                EditableNames(schema).map((name) => [name, FromField(schema.settings[name], Reflect.get(this, name))])
            );
            const behavior = new this.Class();
            behavior.set(options);
            this.node.addBehavior(behavior, true);
            this.behavior = behavior;
        } catch (error) {
            Logger.Error(`The script on "${this.node.name}" did not start. ${(error as Error).message}`);
        }
    }

    onStop(): void {
        if (this.behavior) this.node.removeBehavior(this.behavior);
        this.behavior = null;
    }
}
