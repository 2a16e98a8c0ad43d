// History leaves no trace: random histories of all eight behaviours, against a fresh scene in the final state. See support/world.js.
import { expect, test } from "@jest/globals";
import { AssetContainer, KeepAssets } from "@babylonjs/core/assetContainer.js";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import * as loading from "@babylonjs/core/Loading/sceneLoader.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreatePlane } from "@babylonjs/core/Meshes/Builders/planeBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { Scene } from "@babylonjs/core/scene.js";
import * as kit from "babylonjs-billboard-kit";
import fc from "fast-check";
import { ImpostorCode } from "../../src/behaviors/impostor/impostorBehavior.ts";
import { LabelCode } from "../../src/behaviors/label/labelBase.ts";
import { SpriteCode } from "../../src/behaviors/sprite/spriteBase.ts";
import { TextCode } from "../../src/behaviors/textLabel/textBehavior.ts";
import { TrailCode } from "../../src/behaviors/trail/trailBase.ts";
import "../support/files.js";
import { commands, EVENTS, everyStepFrom } from "../support/histories.js";
import { assets } from "../support/historyAssets.js";
import { stage, warnings } from "../support/stage.js";
import { isLong, runs } from "../support/tables.js";
import { outcomeOf } from "../support/world.js";

const B = {
    ...loading,
    AssetContainer,
    KeepAssets,
    FreeCamera,
    HemisphericLight,
    StandardMaterial,
    Vector3,
    CreatePlane,
    TransformNode,
    SceneSerializer,
    Scene,
};
const codes = [ImpostorCode, LabelCode, SpriteCode, TextCode, TrailCode];

/** SHRINK=1 cuts a failing history down to the steps that it needs, which takes minutes. SEED=n plays other histories. */
const endOnFailure = !process.env.SHRINK;

const seed = Number(process.env.SEED ?? 27);

async function expectNoTrace(playAll, more) {
    const { engine, scene } = stage();
    scene.dispose();
    const outcome = await outcomeOf({ B, kit, engine, assets, codes, ...more }, playAll).finally(() => engine.dispose());
    for (const [claim, [got, expected]] of Object.entries(outcome)) expect({ [claim]: got }).toEqual({ [claim]: expected });
}

const SIZES = isLong
    ? [
          [60, 30],
          [20, 150],
      ]
    : [[runs(60), 30]];

test.each(SIZES)(
    "%i histories of up to %i steps leave no trace",
    async (numRuns, length) => {
        warnings();
        const property = fc.asyncProperty(commands(length), (history) =>
            expectNoTrace((model, real) => fc.asyncModelRun(() => ({ model, real }), history))
        );
        await fc.assert(property, { seed, numRuns, includeErrorInReport: true, endOnFailure });
    },
    600_000
);

test.each(EVENTS.map((event) => [event.name, event.how, event.turn, event]))(
    "every kind of step, a pick and a throw can come from on%sObservable, raised %s (%i)",
    async (_name, _how, _turn, event) => {
        warnings();
        for (const history of fc.sample(everyStepFrom(event), { seed, numRuns: isLong ? 5 : 1 })) {
            const heard = [];
            const playAll = async (things, world) => {
                for (const step of history) await world.play(step, things);
            };
            await expectNoTrace(playAll, { heard });
            expect(heard).toEqual(history.flatMap(({ inner }) => inner?.kind ?? []));
        }
    },
    120_000
);
