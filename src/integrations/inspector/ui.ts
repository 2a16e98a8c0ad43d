import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import * as inspector from "@babylonjs/inspector";
import type { ComponentType, ReactNode } from "react";

// The Inspector's typings re-export these from a package that it does not install, so the parts in use are typed here.

interface Line {
    label: string;
    uniqueId?: string;
    description?: string;
}

type Editor<Value, More = unknown> = ComponentType<Line & More & { value: Value; onChange: (value: Value) => void }>;

interface Range {
    min?: number;
    max?: number;
    step?: number;
    unit?: string;
}

/** A number line with a checkbox that turns its value to null, and back to `defaultValue`. */
interface Optional {
    nullable?: boolean;
    defaultValue?: number;
}

interface Ui {
    ButtonLine: ComponentType<{ label: string; uniqueId?: string; title?: string; onClick: () => void }>;
    Color4PropertyLine: Editor<Color4>;
    MaterialSelector: ComponentType<{
        scene: Scene;
        value: Material | null;
        defaultValue: null;
        onChange: (material: Material | null) => void;
        onLink: (material: Material) => void;
    }>;
    MessageBar: ComponentType<{ intent: "error" | "info" | "success"; title?: string; message: string }>;
    NodeSelector: ComponentType<{
        scene: Scene;
        value: Node | null;
        defaultValue: null;
        filter: (node: Node) => boolean;
        onChange: (node: Node | null) => void;
        onLink: (node: Node) => void;
    }>;
    NumberInputPropertyLine: Editor<number | null, Range & Optional>;
    PropertyLine: ComponentType<Line & { children?: ReactNode }>;
    StringDropdownPropertyLine: Editor<string, { options: { label: string; value: string }[] }>;
    SwitchPropertyLine: Editor<boolean>;
    SyncedSliderPropertyLine: Editor<number, Range>;
    TextInput: ComponentType<{ value: string; validateOnlyOnBlur?: boolean; onChange: (text: string) => void }>;
    Vector2PropertyLine: Editor<Vector2>;
    Vector3PropertyLine: Editor<Vector3, Range>;
    useAngleConverters(): [toShown: (radians: number) => number, toRadians: (shown: number) => number, inDegrees: boolean];
    useObservableState<T>(read: () => T, changed: Observable<void>): T;
}

/** Read members when they are needed: on a page of script tags, the Inspector may load after the kit. */
export const Ui = inspector as unknown as Ui &
    Pick<
        typeof inspector,
        "GizmoServiceIdentity" | "PropertiesServiceIdentity" | "SceneContextIdentity" | "SelectionServiceIdentity"
    >;
