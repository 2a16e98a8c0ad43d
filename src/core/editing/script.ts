import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { EditableNames, type Schema } from "../../settings/schema.js";
import type { KitBehavior } from "../kitBehavior.js";
import type { BehaviorDefinition } from "./behaviorDefinition.js";
import { FromField, ToField } from "./fields.js";
import { PickerFor } from "./pickers.js";

/** The only spelling of the folder of a project's files that works both in the Editor's Play mode and in its export. @internal */
export const PROJECT_FOLDER = "./scene/";

/** The Editor works in centimetres, and its new plane is 100 wide. That plane is then 100 pixels wide. */
const DEFAULTS = { pixelsPerUnit: 1 };

/**
 * Play mode, whose page is a file, drops "scene/" and "/scene/" from the start of an address, and then misses the file.
 * @internal
 */
export function ProjectUrl(url: string): string {
    const isPlayMode = (globalThis.location as Location | undefined)?.protocol === "file:";
    return url.replace(isPlayMode ? /^\/?scene\// : /^scene\//, PROJECT_FOLDER);
}

/** A behaviour as a script for the Babylon.js Editor, with a field for each of its settings. */
export abstract class Script<Behavior extends KitBehavior<object>> {
    /** The behaviour, from `onStart` to `onStop`. Change settings at run time through this. */
    behavior: Behavior | null = null;

    /**
     * @param defaults those that differ from the behaviour's
     * @internal
     */
    protected constructor(
        private readonly node: TransformNode,
        private readonly Class: { readonly _schema: Schema; new (): Behavior },
        private readonly _hints: BehaviorDefinition["hints"],
        defaults: object = {}
    ) {
        const schema = Class._schema;
        const values: Record<string, unknown> = { ...schema.defaults, ...DEFAULTS, ...defaults };
        for (const name of EditableNames(schema)) {
            const setting = schema.settings[name];
            Reflect.set(this, name, ToField(setting, values[name]));
            const picker = PickerFor(name, setting, _hints[name]);
            if (picker) Reflect.set(this, picker.field.propertyKey, picker.blank);
        }
    }

    /** The Editor sets the fields after construction, and calls this in the render loop, where nothing may throw. */
    onStart(): void {
        try {
            const behavior = new this.Class();
            behavior.set(Object.fromEntries(EditableNames(this.Class._schema).map((name) => [name, this._readField(name)])));
            // An address is tried as it is, and then in the project's folder.
            behavior._kitStore.rootUrl = PROJECT_FOLDER;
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

    /** A project that has changed a setting's text keeps that value, whatever the picker beside it holds. @internal */
    private _readField(name: string): unknown {
        const setting = this.Class._schema.settings[name];
        const hint = this._hints[name];
        const given: unknown = Reflect.get(this, name);
        const picker = PickerFor(name, setting, hint);
        const picked: unknown = picker && Reflect.get(this, picker.field.propertyKey);
        if (picker && picked && given === ToField(setting, setting.default)) return picker.read(picked as never);
        const value = FromField(setting, given);
        return hint.field === "texture" && typeof value === "string" ? ProjectUrl(value) : value;
    }
}
