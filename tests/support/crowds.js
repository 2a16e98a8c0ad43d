// Scenes of any size, in the shapes that suit the kit least. The growth benchmark times them, and growth.test.js counts calls in them.
import { readFileSync } from "node:fs";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import "@babylonjs/core/Culling/ray.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as kit from "babylonjs-billboard-kit";
import { gltfWith } from "./gltf.js";
import { noise, sheetFiles } from "./sheets.js";

export function emptyScene() {
    const scene = new Scene(new NullEngine());
    scene.getEngine().getCaps().instancedArrays = true;
    scene.getEngine().getDeltaTime = () => 50;
    new FreeCamera("camera", new Vector3(0, 0, -300), scene).doNotSerialize = true;
    return scene;
}

const billboard = (options) => () => new kit.BillboardBehavior(options);
const towardNext = ({ next }) => new kit.BillboardBehavior({ target: next });
const nameSet = (more) => new kit.LabelSetBehavior({ items: [{ text: "name", position: Vector3.Zero() }], ...more });
const sprite = ({ sheet }, more) => new kit.SpriteBehavior({ sheet, ...more });

/** `behavior` makes those of one mesh. Meshes are instances that stand side by side at one depth, unless the others say otherwise. */
export const CROWDS = {
    "billboards under one parent": { behavior: billboard({ halfLife: 0.1, maxDistance: 1000 }) },
    "a queue that faces the next": { behavior: towardNext, hasPivot: true },
    "that queue, made in reverse": { behavior: ({ previous }) => towardNext({ next: previous }), hasPivot: true },
    "a ring that faces the next": { behavior: ({ next, first }) => towardNext({ next: next ?? first }), hasPivot: true },
    "facing a bone made last": { behavior: ({ bone }) => towardNext({ next: bone }) },
    "sparks in the space of the next": { behavior: ({ next }) => new kit.BillboardBehavior({ mode: "velocity", space: next }) },
    "chained beams": { behavior: ({ previous, next }) => new kit.BeamBehavior({ from: previous, to: next }) },
    "piled overlays": { behavior: billboard({ overlay: true }), isPiled: true },
    "overlay beams of two kinds in turn": {
        behavior: ({ index }) =>
            new kit.BeamBehavior({ from: new Vector3(-9, 0, index / 100), to: new Vector3(9, 0, index / 100), overlay: true }),
        hasTwoSources: true,
    },
    "solid overlays at one depth": { behavior: billboard({ overlay: true }), isSolid: true },
    "one overlay of many meshes": { ofParent: billboard({ overlay: true }) },
    "piled labels": { behavior: () => new kit.LabelBehavior(), isPiled: true },
    "piled labels, each in its own group": {
        behavior: ({ index }) => new kit.LabelBehavior({ group: `${index}` }),
        isPiled: true,
    },
    "piled text labels": { behavior: () => new kit.TextLabelBehavior({ text: "name" }), isPiled: true },
    "waypoints beyond one edge": {
        behavior: () =>
            new kit.TextLabelBehavior({
                text: "name",
                keepOnScreen: true,
                priority: Infinity,
                worldOffset: new Vector3(5000, 0, 0),
            }),
    },
    "label sets": { behavior: () => nameSet() },
    "label sets among text labels": {
        behavior: ({ index }) => (index % 2 ? nameSet({ group: null }) : new kit.TextLabelBehavior({ text: "name" })),
    },
    "one set of many items": {
        ofParent: (meshes) => new kit.LabelSetBehavior({ items: meshes.map(({ name, position }) => ({ text: name, position })) }),
    },
    "piled cards that lean back": { behavior: billboard({ uprightDepth: true }), isPiled: true },
    "piled clear sprites": { behavior: (context) => sprite(context, { color: "#fff0" }), isPiled: true },
    "observed sprites": {
        behavior(context) {
            const behavior = sprite(context);
            behavior.onFrameChangedObservable.add(() => {});
            return behavior;
        },
    },
    "sprites that follow the next": { behavior: (context) => sprite(context, { follows: context.next }), isPiled: true },
    trails: { behavior: () => new kit.TrailBehavior() },
    "a queue with trails": { behavior: (context) => [towardNext(context), new kit.TrailBehavior()], hasPivot: true },
    "trails and billboards, nested 50 deep": {
        behavior: () => [new kit.BillboardBehavior({ maxDistance: 1000 }), new kit.TrailBehavior()],
        depth: 50,
    },
    "meshes with thin instances": { behavior: billboard(), isThin: true },
    impostors: { behavior: ({ atlas }) => new kit.ImpostorBehavior({ atlas, distance: 0 }) },
};

/** @param hasKit false gives the twin */
export async function createCrowd(
    { behavior, ofParent, hasPivot, isPiled, isSolid, isThin, hasTwoSources, depth },
    count,
    hasKit = true
) {
    const scene = emptyScene();
    const sheet = await kit.LoadSpriteSheetAsync(
        sheetFiles([0, 1].map((seed) => ({ name: `walk ${seed}`, image: noise(8, 8, seed) }))),
        scene
    );
    const atlas = await kit.LoadImpostorAsync(readFileSync(new URL("../fixtures/version2.impostor", import.meta.url)), scene);
    const source = (isSolid ? CreateBox : CreatePlane)("source", { size: 0.5 }, scene);
    Object.assign(source, { isVisible: false, material: new StandardMaterial("paint", scene) });
    source.material.diffuseTexture = sheet.texture;
    const sources = hasTwoSources ? [source, source.clone("other source")] : [source];
    const createMember = (name, index) => {
        if (!isThin) return sources[index % sources.length].createInstance(name);
        const mesh = Object.assign(CreatePlane(name, { size: 0.5 }, scene), {
            material: source.material,
            thinInstanceEnablePicking: true,
        });
        mesh.thinInstanceAdd([Matrix.Identity(), Matrix.Translation(0.5, 0, 0)]);
        return mesh;
    };
    if (hasTwoSources) source.material.alpha = 0.5;
    const parent = new TransformNode("parent", scene);
    const side = Math.ceil(Math.sqrt(count));
    const meshes = Array.from({ length: count }, (_, index) => {
        const mesh = Object.assign(createMember(`member ${index}`, index), { parent, isVisible: true });
        if (!isPiled) mesh.position.set(2 * (index % side) - side, 2 * Math.floor(index / side) - side, 0);
        if (hasPivot) mesh.setPivotPoint(new Vector3(0, -0.25, 0));
        return mesh;
    });
    // `setParent` would work out the whole chain again for each link.
    const places = meshes.map(({ position }) => position.clone());
    for (const [index, mesh] of meshes.entries()) {
        if (!(index % depth > 0)) continue;
        mesh.parent = meshes[index - 1];
        mesh.position.subtractInPlace(places[index - 1]);
    }
    const skin = Object.assign(CreatePlane("skin", {}, scene), { skeleton: new Skeleton("rig", "rig", scene), isVisible: false });
    const bone = new Bone("head", skin.skeleton, null, Matrix.Translation(0, 0, -50));
    const attach = () => {
        if (!hasKit) return;
        if (ofParent) return parent.addBehavior(ofParent(meshes));
        for (const [index, mesh] of meshes.entries()) {
            const [previous = null, next = null] = [meshes[index - 1], meshes[index + 1]];
            for (const each of [behavior({ sheet, atlas, bone, index, previous, next, first: meshes[0] })].flat())
                mesh.addBehavior(each);
        }
    };
    const draw = () => {
        parent.position.z += 0.01;
        scene.render();
    };
    return { scene, parent, meshes, attach, draw };
}

/** A glTF file whose nodes each face the next, which a custom property names. */
export function fileOfProperties(count, hasKit = true) {
    const extrasOf = (index) => ({ billboard: JSON.stringify({ target: `member ${(index + 1) % count}` }) });
    const nodes = Array.from({ length: count }, (_, index) => ({
        name: `member ${index}`,
        mesh: 0,
        translation: [index, 0, 0],
        extras: hasKit ? extrasOf(index) : undefined,
    }));
    return `data:${JSON.stringify(gltfWith(nodes))}`;
}
