import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SetLayer } from "../runtime/adapter/layers.js";
import { BillboardOf } from "../runtime/adapter/nodes.js";
import { DefineMatrixWatch, DefineThinDrawing, ThinMatricesOf } from "../runtime/adapter/thin.js";
import { Field, FieldOf } from "./field.js";

const WatchLayer = DefineMatrixWatch((mesh) => SetField(mesh, ThinMatricesOf(mesh) !== null));
const DrawingLayer = DefineThinDrawing(FieldOf);

/** Gives a billboard mesh a field for as long as it has thin instances, whenever they are added. */
export function WatchThinInstances(mesh: Mesh, on: boolean): void {
    SetLayer(mesh, WatchLayer, on);
    SetField(mesh, on && ThinMatricesOf(mesh) !== null);
}

function SetField(mesh: Mesh, on: boolean): void {
    const billboard = BillboardOf(mesh);
    const field = billboard?.instances as Field | null;
    if (!billboard || (!field && !on)) return;
    if (field && on) return field.onMatricesChanged();
    billboard.instances = on ? new Field(mesh, billboard) : null;
    SetLayer(mesh, DrawingLayer, on);
    field?.dispose();
    billboard.configure();
}
