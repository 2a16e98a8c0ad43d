import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import * as inspector from "@babylonjs/inspector";
import type { AriaAttributes, ComponentType, CSSProperties, ReactElement, ReactNode } from "react";

// The Inspector's typings re-export these from a package that it does not install, so the parts in use are typed here.

type Editor<Value, More = unknown> = ComponentType<More & { value: Value; onChange: (value: Value) => void }>;

export interface ButtonProps extends AriaAttributes {
    label?: string;
    title?: string;
    icon?: ComponentType;
    appearance?: "subtle" | "transparent" | "primary";
    disabled?: boolean;
    /** It looks and acts disabled, but keeps the keyboard's focus. */
    disabledFocusable?: boolean;
    style?: CSSProperties;
    onClick: () => void;
}

interface Range {
    min?: number;
    max?: number;
    step?: number;
    unit?: string;
}

interface Selector<Entity> {
    scene: Scene;
    value: Entity | null;
    defaultValue: null;
    filter?: (entity: Entity) => boolean;
    onChange: (entity: Entity | null) => void;
    onLink: (entity: Entity) => void;
}

interface Ui {
    Button: ComponentType<ButtonProps>;
    ButtonLine: ComponentType<ButtonProps & { uniqueId: string }>;
    Checkbox: Editor<boolean>;
    ColorPickerPopup: Editor<Color3 | Color4, AriaAttributes>;
    /** Only an Inspector whose explorer can list a thing twice has this. */
    ExplorerServiceIdentity?: symbol;
    MaterialSelector: ComponentType<Selector<Material>>;
    MessageBar: ComponentType<{ intent: "error" | "info" | "success" | "warning"; title?: string; message: string }>;
    NodeSelector: ComponentType<Selector<Node>>;
    PropertyLine: ComponentType<{
        label: string;
        uniqueId: string;
        description?: string;
        onCopy?: () => string;
        expandedContent?: ReactElement;
        children?: ReactNode;
    }>;
    SpinButton: Editor<number, Range>;
    StringDropdown: Editor<string, { options: { label: string; value: string }[] }>;
    Switch: Editor<boolean>;
    SyncedSliderInput: Editor<number, Range & { compact: boolean }>;
    TextInput: Editor<string, { validateOnlyOnBlur: boolean } & AriaAttributes>;
    Vector3PropertyLine: unknown;
    useAngleConverters(): [toShown: (radians: number) => number, toRadians: (shown: number) => number, inDegrees: boolean];
    useObservableState<T>(read: () => T, changed: Observable<void>): T;
}

/** Read members when they are needed: on a page of script tags, the Inspector may load after the kit. */
export const Ui = inspector as unknown as Ui &
    Pick<
        typeof inspector,
        | "GizmoServiceIdentity"
        | "PropertiesServiceIdentity"
        | "SceneContextIdentity"
        | "SceneExplorerServiceIdentity"
        | "SelectionServiceIdentity"
        | "ShowInspector"
    >;
