// What an Editor project does at run time, with the real babylonjs-editor-tools. editor.test.js bundles and runs it.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import { GetBillboard } from "babylonjs-billboard-kit";
import {
    BeamScript,
    BillboardScript,
    ImpostorScript,
    LabelScript,
    LabelSetScript,
    SpriteScript,
    TextLabelScript,
    TrailScript,
} from "babylonjs-billboard-kit/editor";
import * as decorators from "babylonjs-editor-tools/decorators/inspector";
import {
    _applyScriptsForObject,
    _removeRegisteredScriptInstance,
    scriptsDictionary,
} from "babylonjs-editor-tools/loading/script/apply";

const errors = [];
Logger.Error = (message) => errors.push(message);
const scene = new Scene(new NullEngine());
new FreeCamera("camera", new Vector3(10, 5, 0), scene);
const scripts = {
    billboard: { default: BillboardScript },
    beam: { default: BeamScript },
    label: { default: LabelScript },
    impostor: { default: ImpostorScript },
    textLabel: { default: TextLabelScript },
    labelSet: { default: LabelSetScript },
    trail: { default: TrailScript },
    sprite: { default: SpriteScript },
};

/** Drops a script on a new node. Like the Editor, it stores every field: the edited ones, and a fresh script's for the rest. */
function drop(name, key, edits, node = new TransformNode(name, scene)) {
    const Script = scripts[key].default;
    const fresh = new Script(null);
    const values = Script._VisibleInInspector.map(({ propertyKey }) => [
        propertyKey,
        { value: edits[propertyKey] ?? fresh[propertyKey]?.asArray?.() ?? fresh[propertyKey] },
    ]);
    node.metadata = JSON.parse(JSON.stringify({ scripts: [{ key, enabled: true, values: Object.fromEntries(values) }] }));
    _applyScriptsForObject(scene, node, scripts, "");
    return node;
}

/** The fields that the real decorators record, when given the script's labels and options. */
function decorated(Script) {
    class Twin {}
    for (const { label, propertyKey, configuration } of Script._VisibleInInspector) {
        const { type, entityType, assetType, ...options } = configuration;
        const decorator = decorators[`visibleAs${type[0].toUpperCase()}${type.slice(1)}`];
        decorator(...[entityType, assetType].filter(Boolean), label, options)(Twin.prototype, propertyKey);
    }
    return Twin._VisibleInInspector;
}

new TransformNode("ball", scene).position.set(0, 0, 4);
const nodes = [
    drop("untouched", "billboard", {}),
    drop("edited", "billboard", {
        mode: " Cylindrical",
        facing: "view plane",
        axis: [0, 2, 0],
        screenOffset: [1, 2],
        maxTilt: 45,
        maxDistance: 50,
        overlay: true,
        target: "ball",
    }),
    drop("beam", "beam", { from: "untouched", to: "ball", width: 0.5 }),
    drop("mistyped", "billboard", { mode: "round" }),
];
scene.render();
const saved = nodes.map((node) => node.serialize().metadata.billboardKit ?? null);
const forward = nodes[0].forward.asArray();
_removeRegisteredScriptInstance(nodes[0], scriptsDictionary.get(nodes[0])[0]);

const fields = Object.values(scripts).map(({ default: Script }) => ({
    own: Script._VisibleInInspector,
    real: decorated(Script),
}));
new StandardMaterial("smoke", scene).id = "material 7";
const others = [
    drop("tag", "label", { priority: 1e6, placements: "Top, left", group: "(none)" }),
    drop("tree", "impostor", { layout: "Ring", distance: 40 }),
    drop("comet", "trail", { color: "#ff0000", endColor: "0, 0, 1, 0.5", material: "smoke", across: [0, 2, 0] }),
];
const frame = { frame: { x: 0, y: 0, w: 2, h: 2 } };
const sheetUrl = `data:application/json,${JSON.stringify({ frames: { a: frame, b: frame } })}`;
const card = drop("hero", "sprite", { sheetUrl, clip: "b", loop: "Once" }, CreatePlane("hero", {}, scene));
scene.render();
await scene.whenReadyAsync();
const sprite = GetBillboard(card);
const hero = { frame: sprite.frame, loop: sprite.loop, hasSheetTexture: card.material.hasTexture(sprite.sheet.texture) };
scene.render();
const otherEntries = others.map((node) => node.serialize().metadata.billboardKit);
console.log(JSON.stringify({ hero, otherEntries, saved, forward, errors, fields, isStopped: GetBillboard(nodes[0]) === null }));
scene.getEngine().dispose();
