// Animations that target a behaviour's settings.
import { describe, expect, test } from "@jest/globals";
import "@babylonjs/core/Animations/animatable.js";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { AppendSceneAsync, LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Vector2 } from "@babylonjs/core/Maths/math.vector.js";
import * as kit from "babylonjs-billboard-kit";
import { asSource, loadRoutes, named, save } from "../support/files.js";
import { stage, v, warnings } from "../support/stage.js";

const { EnableBillboards, GetBillboard } = kit;

/** Goes from one value to another in ten frames. */
function ramp(property, from, to, type = Animation.ANIMATIONTYPE_FLOAT) {
    const animation = new Animation(property, property, 10, type);
    animation.setKeys([from, to].map((value, index) => ({ frame: 10 * index, value })));
    return animation;
}

function groupOf(scene, ...tracks) {
    const group = new AnimationGroup("show", scene);
    for (const track of tracks) group.addTargetedAnimation(...track);
    return group;
}

const showFrame = (group, frame) => group.start().pause().goToFrame(frame);

/** Two planes of one name, of which the second has a track on its weight and, if asked, one on its position. */
function twoFlags(withPosition = false) {
    const set = stage();
    const [, mesh] = [set.plane({}, { name: "flag" }), set.plane({}, { name: "flag" })];
    const tracks = [[ramp("weight", 0, 1), GetBillboard(mesh)]];
    groupOf(set.scene, ...(withPosition ? [...tracks, [ramp("position.x", 0, 10), mesh]] : tracks));
    return set;
}

const weightsIn = (scene) => named(scene, "flag").map((mesh) => GetBillboard(mesh).weight);

test.each([
    ["Billboard", ramp("worldOffset.y", 0, 10), ({ worldOffset }) => worldOffset.y],
    ["Beam", ramp("width", 0, 10), ({ width }) => width],
    ["Label", ramp("priority", 0, 10), ({ priority }) => priority],
    ["Impostor", ramp("distance", 0, 10), ({ distance }) => distance],
    ["Sprite", ramp("time", 0, 10), ({ time }) => time],
    [
        "TextLabel",
        ramp("worldOffset", v(0, 0, 0), v(10, 0, 0), Animation.ANIMATIONTYPE_VECTOR3),
        ({ worldOffset }) => worldOffset.x,
    ],
    [
        "Billboard",
        ramp("screenOffset", new Vector2(0, 0), new Vector2(10, 0), Animation.ANIMATIONTYPE_VECTOR2),
        ({ screenOffset }) => screenOffset.x,
    ],
    ["LabelSet", ramp("haloWidth", 0, 10), ({ haloWidth }) => haloWidth],
    [
        "Trail",
        ramp("color", new Color4(0, 0, 0, 1), new Color4(1, 0, 0, 1), Animation.ANIMATIONTYPE_COLOR4),
        ({ color }) => 10 * color.r,
    ],
])("a track on a %s is saved, and drives the loaded behaviour", async (title, animation, read) => {
    const { scene, plane } = stage();
    const behavior = new kit[`${title}Behavior`]();
    plane(null).addBehavior(behavior);
    groupOf(scene, [animation, behavior]).metadata = { mine: 1 };
    const other = await loadRoutes.LoadSceneAsync(asSource(save(scene)), {}, stage());
    EnableBillboards(other);
    showFrame(other.animationGroups[0], 3);
    expect(read(other.meshes[0].behaviors[0])).toBeCloseTo(3);
    expect([scene, other].map(({ animationGroups }) => animationGroups[0].metadata)).toEqual([{ mine: 1 }, { mine: 1 }]);
});

// `ImportMeshAsync` loads no groups.
describe.each(Object.keys(loadRoutes).filter((route) => route !== "ImportMeshAsync"))("by %s", (route) => {
    test.each([true, false])("the track finds the right namesake (enabled first: %s), and is saved again", async (isFirst) => {
        const set = stage();
        if (isFirst) EnableBillboards(set.scene);
        const scene = await loadRoutes[route](asSource(save(twoFlags().scene)), {}, set);
        if (!isFirst || scene !== set.scene) EnableBillboards(scene);
        showFrame(scene.animationGroups[0], 3);
        expect(weightsIn(scene)).toBeNear([1, 0.3]);
        // Babylon saves no instance whose source is in a container.
        if (!route.includes("instances")) expect(save(scene).animationGroups[0].metadata.billboardKit.tracks.length).toBe(1);
    });
});

describe.each([
    [
        "a loaded container",
        async () => {
            const { scene } = stage();
            EnableBillboards(scene);
            return LoadAssetContainerAsync(asSource(save(twoFlags().scene)), scene);
        },
    ],
    [
        "a container of live nodes",
        () => {
            const { scene, camera } = twoFlags();
            const container = new AssetContainer(scene);
            container.moveAllFromScene({ cameras: [camera] });
            return container;
        },
    ],
])("copies from %s", (_, create) => {
    test.each([true, false])(
        "each drive their own behaviour, though they start at once (clones: %s)",
        async (doNotInstantiate) => {
            const container = await create();
            const { scene } = container;
            scene.useConstantAnimationDeltaTime = true;
            const copies = [1, 2].map((speed) => {
                const copy = container.instantiateModelsToScene((name) => name, false, { doNotInstantiate });
                copy.animationGroups[0].start(false, speed);
                return copy;
            });
            // The first frame is frame 0 of the animation, and each later one takes 16 ms.
            for (let frame = 0; frame <= 10; frame++) scene.render();
            expect(weightsIn(scene)).toBeNear([1, 0.16, 1, 0.32]);
            expect(copies.map(({ animationGroups }) => animationGroups[0].isPlaying)).toEqual([true, true]);
            expect(container.meshes.map((mesh) => GetBillboard(mesh)?.weight ?? 1)).toEqual([1, 1]);
        }
    );
});

test("without the kit the file plays its other tracks and keeps ours, which join a group that is already playing", async () => {
    const { scene } = stage();
    await AppendSceneAsync(asSource(save(twoFlags(true).scene)), scene);
    showFrame(scene.animationGroups[0], 3);
    expect(named(scene, "flag").map(({ position }) => position.x)).toBeNear([0, 3]);

    const other = await loadRoutes.LoadSceneAsync(asSource(save(scene)), {}, stage());
    const [group] = other.animationGroups;
    showFrame(group, 6);
    EnableBillboards(other);
    expect([...weightsIn(other), Number(group.isPlaying)]).toBeNear([1, 0.6, 0]);
});

test.each([
    [{ node: "gone" }, 'its "billboard" is not in the scene'],
    [{ animation: { property: "wieght", keys: [{}] } }, 'Billboard has no setting "wieght"'],
    [{ animation: 3 }, "it is damaged"],
])("a saved track with %j is one warning, and is saved again", async (change, cause) => {
    const json = save(twoFlags().scene);
    Object.assign(json.animationGroups[0].metadata.billboardKit.tracks[0], change);
    const warned = warnings();
    const scene = await loadRoutes.LoadSceneAsync(asSource(json), {}, stage());
    EnableBillboards(scene);
    expect(warned).toEqual([expect.stringContaining(`group "show" is kept but not used, because ${cause}`)]);
    expect(save(scene).animationGroups[0].metadata).toEqual(json.animationGroups[0].metadata);
});

test("the tracks of a behaviour stop when its node is disposed of, as the node's own do", () => {
    const { scene } = twoFlags(true);
    const [, mesh] = named(scene, "flag");
    mesh.addBehavior(new kit.TrailBehavior());
    scene.animationGroups[0].play(true);
    scene.beginDirectAnimation(mesh.behaviors[1], [ramp("width", 0, 1)], 0, 10, true);
    expect(scene.animatables).toHaveLength(3);
    mesh.dispose();
    scene.render();
    expect(scene.animatables).toHaveLength(0);
});
