import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { IsMesh, MasterOf } from "../../babylon/nodes.js";
import { KEEPS_CAMERA_SHADOW, LIMITED, PINNED, PIVOT, ROUNDED, VIEW_PLANE, WEIGHTED } from "../../facing/poseFields.js";
import { Vec } from "../../facing/vec.js";
import { ReadPivot } from "../../facing/runtime/authored.js";
import { BillboardOf, type Billboard } from "../../facing/runtime/billboard.js";
import type { FacingValues } from "../../settings/facingTypes.js";
import { ANCHOR, AXIS, BEND, CASTER, Caster, FRONT, LIFT, SURFACE_SIZE } from "./surfaceFields.js";

const anchor = new Vec();
const front = new Vec();
const axis = new Vec();
const corner = new Vec();
const toModel = new Matrix();

/** Whether a billboard's meshes are to be lit, shadowed or sorted otherwise than their shown shape would be. */
export function HasSurface({ poser: { values }, isInOwnShadow }: Billboard): boolean {
    return values.enabled && (values.uprightDepth || values.normalBend > 0 || isInOwnShadow);
}

/** The nearest billboard at or above a node, if that has a surface. */
export function SurfaceOwnerOf(node: Node): Billboard | undefined {
    for (let above: Node | null = node; above; above = above.parent) {
        const billboard = BillboardOf(above);
        if (billboard?.poser.values.enabled) return HasSurface(billboard) ? billboard : undefined;
    }
    return undefined;
}

/** A card that stands on its axis is upright already. */
export function LeansBack(values: FacingValues): boolean {
    return values.uprightDepth && values.mode === "spherical";
}

/** Whether the axis is another for each node or thin instance. */
export function HasOwnAxis({ mode }: FacingValues): boolean {
    return mode === "axial" || mode === "velocity";
}

/**
 * Writes the numbers of `layout.ts` for one mesh of a draw.
 * @param source the mesh that owns the geometry
 */
export function WriteSurface(mesh: AbstractMesh, source: AbstractMesh, data: Float32Array, at: number): void {
    const isLevel = MasterOf(source) !== null && BillboardOf(source) !== undefined;
    const billboard = SurfaceOwnerOf(isLevel ? source : mesh);
    if (!billboard) {
        data.fill(0, at, at + SURFACE_SIZE);
        return;
    }
    const { node, poser } = billboard;
    const { values } = poser;
    if (poser.isPosed) anchor.read(poser.poses, poser.base + PIVOT);
    else ReadPivot(node, anchor);
    front.copyDirection(values.front);
    ReadAxis(billboard, IsMesh(mesh) && mesh.hasThinInstances);
    if (node !== mesh && !isLevel && BillboardOf(mesh) !== billboard) {
        node.getWorldMatrix().multiplyToRef(mesh.getWorldMatrix().invertToRef(toModel), toModel);
        anchor.moveBy(toModel.m);
        front.turnBy(toModel.m).normalize();
    }

    const caster = billboard.isInOwnShadow ? CasterOf(billboard) : Caster.none;
    data[at + LIFT] = caster === Caster.none ? 0 : LiftOf(billboard, mesh, source);
    data[at + BEND] = values.normalBend;
    data[at + CASTER] = caster;
    anchor.write(data, at + ANCHOR);
    axis.write(data, at + AXIS);
    front.scale(LeansBack(values) ? 1 : 0).write(data, at + FRONT);
}

/** In the world, or for thin instances with axes of their own, in the model. */
function ReadAxis({ node, poser: { values } }: Billboard, isThin: boolean): void {
    axis.copyDirection(values.mode === "velocity" ? values.up : values.axis);
    if (HasOwnAxis(values) && !isThin) axis.turnBy(node.getWorldMatrix().m).normalize();
}

function CasterOf({ poser: { steps, values } }: Billboard): number {
    if (steps & (KEEPS_CAMERA_SHADOW | LIMITED | WEIGHTED | ROUNDED) || values.target) return Caster.unknown;
    const kind = steps & PINNED || values.uprightDepth ? Caster.standing : Caster.facing;
    return steps & VIEW_PLANE ? kind + Caster.alongView : kind;
}

/** How far toward a light, in the model's units, the mesh must look for shadows to be clear of its own, beyond the caster's plane. */
function LiftOf({ poser: { steps, values } }: Billboard, mesh: AbstractMesh, source: AbstractMesh): number {
    const { minimum, maximum } = source.rawBoundingInfo ?? source.getBoundingInfo();
    corner.set(
        Math.max(anchor.x - minimum.x, maximum.x - anchor.x),
        Math.max(anchor.y - minimum.y, maximum.y - anchor.y),
        Math.max(anchor.z - minimum.z, maximum.z - anchor.z)
    );
    const hasOnePose = (steps & KEEPS_CAMERA_SHADOW) !== 0 || values.target !== null;
    const thickness = Math.abs(front.x) * corner.x + Math.abs(front.y) * corner.y + Math.abs(front.z) * corner.z;
    let lift = thickness;
    if (hasOnePose) lift = 0;
    else if (steps & (LIMITED | WEIGHTED | ROUNDED)) lift = corner.length();
    // The caster stays where the node really is.
    if (values.depthBias !== 0) lift += Math.abs(values.depthBias) / (corner.readRow(mesh.getWorldMatrix().m, 0).length() || 1);
    // The light may come in at 60 degrees to the plane.
    return 2 * lift;
}
