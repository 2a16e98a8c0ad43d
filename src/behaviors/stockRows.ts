import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { IInspectable, InspectableType } from "@babylonjs/core/Misc/iInspectable.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { DefineLayer, SetLayer, type Layer } from "../babylon/layers.js";
import { SideTable } from "../babylon/state.js";
import { IsBeingCopied } from "../persistence/copyLayers.js";
import { BehaviorOf } from "../persistence/savedBehavior.js";
import { IsNode } from "../settings/check.js";
import { EditableNames, type Schema, type Setting } from "../settings/table.js";
import type { SettingName } from "../settings/types.js";

// A stock Inspector shows a node's `inspectableCustomProperties`, each bound to a property of the node. Both are made
// when first read, so a billboard that is never inspected pays nothing for them.

/** Babylon's `InspectableType`. A place is typed as text: a node's name, or three numbers. */
const ROW_TYPES: Record<Setting["kind"], InspectableType> = {
    boolean: 0,
    number: 1,
    direction: 2,
    vector: 2,
    place: 5,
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
const layersBySchema = new Map<Schema, Layer<TransformNode>>();
const richInspectors = new SideTable<Scene, number>("richInspectors");

/** Hides these rows while an Inspector shows the scene with the full Billboard section. @returns what ends that */
export function SuppressStockRows(scene: Scene): () => void {
    const count = (change: number) => void richInspectors.set(scene, (richInspectors.get(scene) ?? 0) + change);
    count(1);
    return () => count(-1);
}

/** `new Mesh(name, scene, parent, source)` copies rows unasked, and those without this method as null, which breaks the Inspector. */
const clone = () => NO_ROW;
const NO_ROW = { label: "", propertyName: PREFIX, type: -1 };

function RowsFor(schema: Schema): IInspectable[] {
    const rows =
        rowsBySchema.get(schema) ??
        EditableNames(schema).map((name): IInspectable => {
            const setting = schema.settings[name];
            const row = { label: setting.label, propertyName: PREFIX + name, type: ROW_TYPES[setting.kind], clone };
            if (setting.kind === "number") return { ...row, min: setting.min, max: setting.max, step: 0.01 };
            return setting.kind === "choice"
                ? { ...row, options: setting.choices.map((value) => ({ label: value, value })) }
                : row;
        });
    rowsBySchema.set(schema, rows);
    return rows;
}

const IsOwn = (row: IInspectable | null) => !row?.propertyName?.startsWith(PREFIX);

/** The user's own entries, with any that were pushed onto the merged array since. */
function OwnRows(node: Node): IInspectable[] | undefined {
    const known = lists.get(node);
    if (known && known.shown.length !== known.shownLength) {
        (known.own ??= []).splice(0, Infinity, ...known.shown.filter(IsOwn));
        known.shownLength = known.shown.length;
    }
    return known?.own;
}

const ListLayer = DefineLayer<object, TransformNode>(
    "stockRows",
    (Base) =>
        class extends Base {
            get inspectableCustomProperties(): IInspectable[] | undefined {
                const node = this as object as TransformNode;
                const own = OwnRows(node);
                const schema = BehaviorOf(node)?._store.schema;
                // Babylon skips functions when it clones. Anything else would give the clone a property to remove again.
                if (IsBeingCopied(node)) return own ?? (clone as never);
                if (!schema || richInspectors.get(node.getScene())) return own;
                SetLayer(node, ValuesLayerFor(schema), true);
                const shown = [...(own ?? []), ...RowsFor(schema)];
                lists.set(node, { own, shown, shownLength: shown.length });
                return shown;
            }

            set inspectableCustomProperties(rows: IInspectable[] | undefined) {
                const own = !rows || rows.every(IsOwn) ? rows : rows.filter(IsOwn);
                lists.set(this as object as Node, { own, shown: [], shownLength: 0 });
            }
        }
);

function ValuesLayerFor(schema: Schema): Layer<TransformNode> {
    const layer =
        layersBySchema.get(schema) ??
        DefineLayer<object, TransformNode>(`stockValues.${schema.type}`, (Base) => {
            class Values extends Base {}
            for (const name of schema.names) {
                Object.defineProperty(Values.prototype, PREFIX + name, {
                    get(this: Node) {
                        return Read(this, name, schema.settings[name]);
                    },
                    set(this: Node, value: unknown) {
                        Write(this, name, schema.settings[name], value);
                    },
                });
            }
            return Values;
        });
    layersBySchema.set(schema, layer);
    return layer;
}

function Read(node: Node, name: SettingName, setting: Setting): unknown {
    const value = BehaviorOf(node)?._store.get(name);
    if (setting.kind === "custom") return setting.text?.write(value);
    if (setting.kind !== "place") return value ?? 0;
    return IsNode(value) ? value.name : value ? `${(value as Vector3).x}, ${(value as Vector3).y}, ${(value as Vector3).z}` : "";
}

/** A stock Inspector has nowhere to show an error, so it goes to the console. */
function Write(node: Node, name: SettingName, setting: Setting, value: unknown): void {
    if (setting.kind === "place") value = ParsePlace(node, String(value).trim());
    else if (setting.kind === "custom") value = setting.text?.read(String(value));
    else if (setting.default === null && value === 0) value = null;
    try {
        BehaviorOf(node)?._store.set({ [name]: value });
    } catch (error) {
        Logger.Warn((error as Error).message);
    }
}

function ParsePlace(node: Node, text: string): unknown {
    const numbers = text.split(",").map(parseFloat);
    const point = numbers.length === 3 && numbers.every(Number.isFinite) ? Vector3.FromArray(numbers) : null;
    return text === "" ? null : (node.getScene().getNodeByName(text) ?? point ?? text);
}

export function SetStockRows(node: TransformNode, on: boolean): void {
    const own = on ? node.inspectableCustomProperties : OwnRows(node);
    if (on && Object.hasOwn(node, "inspectableCustomProperties")) Reflect.deleteProperty(node, "inspectableCustomProperties");
    if (!on) for (const layer of layersBySchema.values()) SetLayer(node, layer, false);
    SetLayer(node, ListLayer, on);
    lists.set(node, undefined);
    // The copy constructor has copied the source's rows, as placeholders.
    if (own && !own.includes(NO_ROW)) node.inspectableCustomProperties = own;
    else if (own?.some(IsOwn)) node.inspectableCustomProperties = own.filter(IsOwn);
}
