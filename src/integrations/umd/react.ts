import { Ui } from "../inspector/panel/ui.js";

// Stands in for React in the UMD build. The Inspector's own UMD build has React inside and does not expose it, and an
// element must carry the mark of that very version. So elements are copied from one that the Inspector makes.

export const Fragment = Symbol.for("react.fragment");

let sample: object | undefined;

export function createElement(type: unknown, config: { key?: string } | null, ...children: unknown[]): object {
    // This component calls no hooks, so it can be run outside a render.
    sample ??= (Ui.Vector3PropertyLine as (props: object) => object)({});
    const { key = null, ...props } = config ?? {};
    if (children.length > 0) Object.assign(props, { children: children.length === 1 ? children[0] : children });
    // React 18 reads a ref from the element, and React 19 from its props.
    return { ...sample, type, key, props, ref: (props as { ref?: unknown }).ref ?? null, _owner: null };
}
