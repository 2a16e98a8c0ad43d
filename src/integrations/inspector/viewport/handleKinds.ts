// Where each kind of handle stands, and what value a drag of it gives.
import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { AxisDragGizmo } from "@babylonjs/core/Gizmos/axisDragGizmo.js";
import { PlaneDragGizmo } from "@babylonjs/core/Gizmos/planeDragGizmo.js";
import { PositionGizmo } from "@babylonjs/core/Gizmos/positionGizmo.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Frustum } from "@babylonjs/core/Maths/math.frustum.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { UtilityLayerRenderer } from "@babylonjs/core/Rendering/utilityLayerRenderer.js";
import { ArrowLength } from "../../../core/editing/arrows.js";
import { AXIS_COLOR } from "../../../core/editing/facingGuide.js";
import { IsNode } from "../../../settings/check.js";
import type { Values } from "../../../settings/schema.js";
import type { Setting } from "../../../settings/setting.js";
import { Applies, type Inspected } from "../edits/inspected.js";
import type { Pane } from "../pane.js";

export const RING_COLOR = new Color3(0.6, 0.45, 1);
/** The directions round a ring at which its handle may stand. */
const RING_PLACES = 72;
/** How far from the edge of the view a ring's handle stays, as a share of its distance from the camera. */
const RING_MARGIN = 0.08;

/** The node and the camera as they were last drawn. */
export interface View {
    readonly camera: Camera;
    readonly anchor: Vector3;
    readonly authored: Matrix;
}

/** One setting of a behaviour, as a handle sees it. */
export interface Subject {
    readonly setting: Setting;
    readonly value: unknown;
    readonly values: Values;
    readonly turnsNode: boolean;
}

/** Where a handle stands in the world, where its Z points, and the value for another position of it. */
export interface Stand {
    readonly position: Vector3;
    readonly forward?: Vector3;
    valueAt(position: Vector3): unknown;
}

export type AnyGizmo = PositionGizmo | PlaneDragGizmo | AxisDragGizmo;

export interface HandleKind {
    createGizmo(layer: UtilityLayerRenderer): AnyGizmo;
    stand(subject: Subject, view: View): Stand;
    /** The value is the radius of a level ring round the anchor. */
    readonly hasRing?: boolean;
}

function CreateArrows(layer: UtilityLayerRenderer): AnyGizmo {
    const gizmo = new PositionGizmo(layer);
    gizmo.scaleRatio = 0.7;
    return gizmo;
}

/** Gives a gizmo the exact colour of the arrow or the ring that it belongs to. */
function Unlit(gizmo: PlaneDragGizmo | AxisDragGizmo): AnyGizmo {
    for (const material of [gizmo.coloredMaterial, gizmo.hoverMaterial])
        Object.assign(material, { disableLighting: true, emissiveColor: material.diffuseColor, diffuseColor: Color3.White() });
    return gizmo;
}

const Point: HandleKind = {
    createGizmo: CreateArrows,
    stand({ value }, { camera }) {
        const { x, y, z } = value as Vector3;
        const position = new Vector3(x, y, z);
        return { position, valueAt: (to) => TidyPoint(to, position, ArrowLength(camera, position)) };
    },
};

const Offset: HandleKind = {
    createGizmo: CreateArrows,
    stand({ setting, value, turnsNode }, { camera, anchor, authored }) {
        const offset = value as Vector3;
        const isLocal = setting.space === "model";
        // A billboard's own anchor already has its offset.
        const inWorld = turnsNode ? anchor.clone() : anchor.add(offset);
        // A trail is laid by the authored transform, whichever way its node is shown.
        const position = isLocal ? Vector3.TransformCoordinates(offset, authored) : inWorld;
        const toOffset = isLocal ? Matrix.Invert(authored) : Matrix.Identity();
        const size = Vector3.TransformNormal(Vector3.One(), toOffset).length() * ArrowLength(camera, position);
        const valueAt = (to: Vector3) =>
            TidyPoint(offset.add(Vector3.TransformNormal(to.subtract(position), toOffset)), offset, size);
        return { position, valueAt };
    },
};

/** A square at the tip of the axis's arrow, which is dragged across the view. */
const Axis: HandleKind = {
    createGizmo(layer) {
        const gizmo = new PlaneDragGizmo(Vector3.Forward(), AXIS_COLOR, layer, null, Color3.White());
        gizmo.scaleRatio = 0.45;
        return Unlit(gizmo);
    },
    stand({ value, values }, { camera, anchor, authored }) {
        const toWorld = values.mode === "axial" ? authored : Matrix.Identity();
        const direction = Vector3.TransformNormal(value as Vector3, toWorld).normalize();
        const toOwn = Matrix.Invert(toWorld);
        return {
            position: anchor.add(direction.scale(ArrowLength(camera, anchor))),
            forward: camera.getDirection(Vector3.Forward()),
            valueAt: (to) => TidyPoint(Vector3.TransformNormal(to.subtract(anchor), toOwn).normalize(), null, 1),
        };
    },
};

const Ring: HandleKind = {
    hasRing: true,
    createGizmo(layer) {
        const gizmo = new AxisDragGizmo(Vector3.Forward(), RING_COLOR, layer, null, 3, Color3.White());
        gizmo.scaleRatio = 0.5;
        return Unlit(gizmo);
    },
    stand({ value }, { camera, anchor }) {
        const forward = SideInView(anchor, value as number, camera);
        // At 0 the handle would go, in the middle of its drag.
        const least = (value as number) / 100;
        const valueAt = (to: Vector3) => Number(Math.max(to.subtract(anchor).dot(forward), least).toPrecision(3));
        return { position: anchor.add(forward.scale(value as number)), forward, valueAt };
    },
};

/** The level direction in which a ring is in view and lies most across the line of sight, where a drag is most exact. */
function SideInView(center: Vector3, radius: number, camera: Camera): Vector3 {
    const sides = Frustum.GetPlanes(camera.getTransformationMatrix()).slice(2);
    const right = camera.getDirection(Vector3.Right());
    const scoreOf = (direction: Vector3) => {
        const point = center.add(direction.scale(radius));
        const sight = point.subtract(camera.globalPosition);
        const isInView = sides.every((side) => side.dotCoordinate(point) > RING_MARGIN * sight.length());
        // The right side wins a tie, so that the handle does not jump from side to side.
        return Number(isInView) * 2 - Math.abs(sight.normalize().dot(direction)) + 0.1 * direction.dot(right);
    };
    const directions = Array.from({ length: RING_PLACES }, (_, index) => {
        const angle = (2 * Math.PI * index) / RING_PLACES;
        return new Vector3(Math.cos(angle), 0, Math.sin(angle));
    });
    const scores = directions.map(scoreOf);
    return directions[scores.indexOf(Math.max(...scores))];
}

/** Rounds to about a thousandth of `size`. A coordinate that the drag has not moved stays as it was. */
function TidyPoint(point: Vector3, before: Vector3 | null, size: number): Vector3 {
    const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(size)), 0), 20) || 0;
    const old = before?.asArray();
    const tidy = (part: number, index: number) =>
        old && Math.abs(part - old[index]) < 10 ** -decimals ? old[index] : Number(part.toFixed(decimals)) + 0;
    return Vector3.FromArray(point.asArray().map(tidy));
}

export interface HandleChoice {
    id: string;
    name: string;
    kind: HandleKind;
    isOn: boolean;
    /** Its row has a button that turns it on and off. */
    isOptional: boolean;
}

/** The handles that a behaviour's present settings allow. */
export function HandlesOf({ behavior, definition }: Inspected, node: TransformNode, pane: Pane): HandleChoice[] {
    const { schema, values } = behavior._kitStore;
    return schema.names.flatMap((name) => {
        const value = values[name];
        const kind = KindFor(schema.settings[name], definition.hints[name].handle, value, values);
        if (!kind || !values.enabled || !Applies(definition, name, values, node)) return [];
        const id = `${schema.type}.${name} handle`;
        // At the node's origin, an offset's arrows would be taken for those that move the node.
        const isOptional = kind === Offset;
        return [{ id, name, kind, isOptional, isOn: !isOptional || pane.chosenHandle === id }];
    });
}

function KindFor(setting: Setting, handle: string | undefined, value: unknown, values: Values): HandleKind | null {
    if (setting.kind === "place") return value === null || IsNode(value) ? null : Point;
    if (handle === "ring") return (value as number) > 0 && (value as number) < Infinity ? Ring : null;
    // In velocity mode the arrow shows the direction of travel.
    if (handle === "axis") return values.mode === "velocity" ? null : Axis;
    return handle === "offset" ? Offset : null;
}
