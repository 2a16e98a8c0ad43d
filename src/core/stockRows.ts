import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IInspectable, InspectableType } from "@babylonjs/core/Misc/iInspectable.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SetOverrides, type OverrideSet } from "../babylon/overrideSet.js";
import { DefinePropertyOverrides, type LiveProperty } from "../babylon/overrides/property.js";
import { SideTable } from "../babylon/state.js";
import { IsNode, NullIfZero } from "../settings/check.js";
import { EditableNames, type Schema } from "../settings/schema.js";
import { IsSelfChecked, type Setting } from "../settings/setting.js";
import { IsBeingCopied } from "./saving/copyCalls.js";
import { BehaviorsOf, RivalOn } from "./saving/savedBehavior.js";

// A stock Inspector shows a node's `inspectableCustomProperties`, each bound to a property of the node. Both are made
// when first read, so a billboard that is never inspected pays nothing for them.

/** Babylon's `InspectableType`. A place is typed as text: a node's name, or three numbers. */
const ROW_TYPES: Record<Setting["kind"], InspectableType> = {
    boolean: 0,
    number: 1,
    direction: 2,
    vector: 2,
    place: 5,
    color: 5,
    custom: 5,
    choice: 7,
    offset: 10,
};
/** Babylon does not clone properties that start with an underscore. */
const PREFIX = "_billboard_";

interface Lists {
    own: IInspectable[] | undefined;
    /** The array last handed out, which the user may have pushed to, and its length at the time. */
    shown: IInspectable[];
    shownLength: number;
}

const lists = new SideTable<Node, Lists>("stockRows");
const rowsBySchema = new Map<Schema, IInspectable[]>();
const overridesBySchema = new Map<Schema, OverrideSet<TransformNode>>();
const richInspectors = new SideTable<Scene, number>("richInspectors");

/** Hides these rows while an Inspector shows the scene with the full Billboard section. @returns what ends that */
export function SuppressStockRows(scene: Scene): () => void {
    const count = (change: number) => {
        richInspectors.set(scene, (richInspectors.get(scene) ?? 0) + change);
    };
    count(1);
    return () => count(-1);
}

/** `new Mesh(name, scene, parent, source)` copies rows unasked, and those without this method as null, which breaks the Inspector. */
const clone = () => NO_ROW;
const NO_ROW = { label: "", propertyName: PREFIX, type: -1 };

function RowsFor(schema: Schema): IInspectable[] {
    const rows = rowsBySchema.get(schema) ?? EditableNames(schema).map((name) => RowFor(schema, name));
    rowsBySchema.set(schema, rows);
    return rows;
}

function RowFor(schema: Schema, name: string): IInspectable {
    const setting = schema.settings[name];
    const label = schema.standsBeside ? `${schema.title}: ${setting.label}` : setting.label;
    const row = { label, propertyName: PropertyFor(schema, name), type: ROW_TYPES[setting.kind], clone };
    if (setting.kind === "number") return { ...row, min: setting.min, max: setting.max, step: 0.01 };
    if (setting.kind === "choice") return { ...row, options: setting.choices.map((value) => ({ label: value, value })) };
    return row;
}

function PropertyFor(schema: Schema, name: string): string {
    return `${PREFIX}${schema.type}_${name}`;
}

const IsOwn = (row: IInspectable | null) => !row?.propertyName?.startsWith(PREFIX);

/** The user's own entries, with any that were pushed onto the merged array since. */
function OwnRows(node: Node): IInspectable[] | undefined {
    const known = lists.get(node);
    if (known && known.shown.length !== known.shownLength) {
        known.own ??= [];
        known.own.splice(0, Infinity, ...known.shown.filter(IsOwn));
        known.shownLength = known.shown.length;
    }
    return known?.own;
}

const ListOverrides = DefinePropertyOverrides<TransformNode>("stockRows", {
    inspectableCustomProperties: {
        read(node) {
            const own = OwnRows(node);
            const schemas = BehaviorsOf(node).map((behavior) => behavior._kitStore.schema);
            // Babylon skips functions when it clones. Anything else would give the clone a property to remove again.
            if (IsBeingCopied(node)) return own ?? clone;
            if (schemas.length === 0 || richInspectors.get(node.getScene())) return own;
            for (const schema of schemas) SetOverrides(node, ValueOverridesFor(schema), true);
            const shown = [...(own ?? []), ...schemas.flatMap(RowsFor)];
            lists.set(node, { own, shown, shownLength: shown.length });
            return shown;
        },
        write(node, value) {
            const rows = value as IInspectable[] | undefined;
            const own = !rows || rows.every(IsOwn) ? rows : rows.filter(IsOwn);
            lists.set(node, { own, shown: [], shownLength: 0 });
        },
    },
});

function ValueOverridesFor(schema: Schema): OverrideSet<TransformNode> {
    let overrides = overridesBySchema.get(schema);
    if (overrides) return overrides;
    const properties = schema.names.map((name): [string, LiveProperty<Node>] => [
        PropertyFor(schema, name),
        { read: (node) => Read(node, schema, name), write: (node, value) => Write(node, schema, name, value) },
    ]);
    overrides = DefinePropertyOverrides<TransformNode>(`stockValues.${schema.type}`, Object.fromEntries(properties));
    overridesBySchema.set(schema, overrides);
    return overrides;
}

function Read(node: Node, schema: Schema, name: string): unknown {
    const setting = schema.settings[name];
    const value = RivalOn(node, schema)?._kitStore.get(name);
    if (IsSelfChecked(setting)) return setting.text?.write(value);
    if (setting.kind === "direction") return value ?? Vector3.Zero();
    if (setting.kind !== "place") return value ?? 0;
    if (!value) return "";
    if (IsNode(value)) return value.name;
    const { x, y, z } = value as Vector3;
    return `${x}, ${y}, ${z}`;
}

/** A stock Inspector has nowhere to show an error, so it goes to the console. */
function Write(node: Node, schema: Schema, name: string, value: unknown): void {
    const setting = schema.settings[name];
    if (setting.kind === "place") value = ParsePlace(node, String(value).trim());
    else if (IsSelfChecked(setting)) value = setting.text?.read(String(value));
    else value = NullIfZero(setting, value);
    try {
        RivalOn(node, schema)?._kitStore.set({ [name]: value });
    } catch (error) {
        Logger.Warn((error as Error).message);
    }
}

function ParsePlace(node: Node, text: string): unknown {
    if (text === "") return null;
    const numbers = text.split(",").map(parseFloat);
    const point = numbers.length === 3 && numbers.every(Number.isFinite) ? Vector3.FromArray(numbers) : null;
    return node.getScene().getNodeByName(text) ?? point ?? text;
}

/** Call it before a behaviour joins the node. */
export function AddStockRows(node: TransformNode): void {
    if (BehaviorsOf(node).length > 0) return;
    const own = node.inspectableCustomProperties;
    if (Object.hasOwn(node, "inspectableCustomProperties")) Reflect.deleteProperty(node, "inspectableCustomProperties");
    SetListOverrides(node, true, own);
}

/** Call it once a behaviour has left the node. */
export function RemoveStockRows(node: TransformNode, schema: Schema): void {
    const values = overridesBySchema.get(schema);
    if (values) SetOverrides(node, values, false);
    if (BehaviorsOf(node).length === 0) SetListOverrides(node, false, OwnRows(node));
}

function SetListOverrides(node: TransformNode, on: boolean, own: IInspectable[] | undefined): void {
    SetOverrides(node, ListOverrides, on);
    lists.set(node, undefined);
    // The copy constructor has copied the source's rows, as placeholders.
    if (own && !own.includes(NO_ROW)) node.inspectableCustomProperties = own;
    else if (own?.some(IsOwn)) node.inspectableCustomProperties = own.filter(IsOwn);
}
