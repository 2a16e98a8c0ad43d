import { Color4, ImportMeshAsync, SceneSerializer, Vector3, type AbstractMesh, type Engine, type Mesh } from "@babylonjs/core";
import { CreateSprite, EnableBillboards, GetBehavior, LoadSpriteSheetAsync, SpriteBehavior } from "babylonjs-billboard-kit";
import { armour, fighter } from "../pixelArt.js";
import { village } from "../villageProps.js";

/** Null once someone has removed it in the Inspector. */
const spriteOf = (node: AbstractMesh) => GetBehavior(node, SpriteBehavior);

export async function createScene(engine: Engine) {
    const { scene, animate, shadows, steer, command } = await village(engine);

    // The figures are drawn in a roomy canvas, so their feet are looked for. The armour has no feet, and takes the body's pivot.
    const style = { texelsPerUnit: 12, mode: "spherical", directionFrom: "view", clip: "idle" } as const;
    const body = await LoadSpriteSheetAsync(await fighter("#d2322d", "#6b3b1e"), scene, { pixelArt: true, pivot: "feet" });
    const plate = await LoadSpriteSheetAsync(await armour(), scene, { pixelArt: true, pivot: body.pivot });
    let hero = CreateSprite("hero", { ...style, sheet: body }, scene);
    hero.rotation.y = Math.PI;
    CreateSprite("armour", { ...style, sheet: plate, follows: hero }, scene).parent = hero;

    // The foes are a pool of instances: one draw call, each with its own clip, colour and flash.
    const grey = await LoadSpriteSheetAsync(await fighter("#e8e8e8", "#55505c"), scene, { pixelArt: true, pivot: "feet" });
    let foes = CreateSprite("foe", { ...style, sheet: grey }, scene);
    foes.setEnabled(false);
    for (let index = 0; index < 6; index++) respawn(foes.createInstance("foe"), index);

    function respawn(foe: AbstractMesh, index: number) {
        const angle = 1.3 + 0.75 * index;
        foe.position.set(9 * Math.sin(angle), 0, 7 * Math.cos(angle));
        foe.metadata = { health: 2, rest: 1 };
        spriteOf(foe)?.set({ clip: "walk", time: index / 7, color: ["#7dd87d", "#7da7ff", "#ffd37d"][index % 3] });
    }

    // The second frame of a swing is the one that hits.
    function arm(attacker: AbstractMesh, victimsOf: () => AbstractMesh[]) {
        shadows.addShadowCaster(attacker);
        const sprite = spriteOf(attacker);
        sprite?.onFrameIndexChangedObservable.add((index) => {
            if (sprite.clip !== "attack" || index !== 1) return;
            for (const victim of victimsOf()) if (Vector3.Distance(victim.position, attacker.position) < 1.9) hurt(victim);
        });
    }
    function hurt(victim: AbstractMesh) {
        const sprite = spriteOf(victim);
        if (!sprite || sprite.clip === "die") return;
        sprite.flashColor = victim === hero ? new Color4(1, 0.2, 0.1, 1) : new Color4(1, 1, 1, 1);
        if (victim !== hero && --(victim.metadata as { health: number }).health === 0) void sprite.playAsync("die");
    }
    function muster() {
        arm(hero, () => foes.instances);
        for (const foe of foes.instances) arm(foe, () => [hero]);
    }
    muster();

    /** A node's rotation is its character's heading. The card goes on facing you. */
    function act(mesh: AbstractMesh, step: Vector3, seconds: number) {
        const sprite = spriteOf(mesh);
        const isBusy = sprite?.clip === "die" || sprite?.clip === "attack";
        if (!isBusy && step.length() > 0) mesh.lookAt(mesh.position.add(step)).position.addInPlace(step);
        if (!sprite?.sheet?.clipNames.includes("attack")) return;
        sprite.flashColor.a = Math.max(sprite.flashColor.a - 4 * seconds, 0);
        if (sprite.clip === "die") sprite.color.a = Math.max(sprite.color.a - seconds / 1.5, 0);
        if (!isBusy) sprite.clip = step.length() > 0 ? "walk" : "idle";
    }
    function attack(mesh: AbstractMesh) {
        const sprite = spriteOf(mesh);
        if (sprite?.clip === "idle" || sprite?.clip === "walk") sprite.playAsync("attack", { next: "idle" }).catch(() => {});
    }

    let last = 0;
    animate((now) => {
        const seconds = now - last;
        last = now;
        if (seconds === 0) return;
        act(hero, steer(hero, 3.5 * seconds).scale(3.5 * seconds), seconds);
        foes.instances.forEach((foe, index) => {
            const state = foe.metadata as { rest: number };
            const toHero = hero.position.subtract(foe.position);
            const isNear = toHero.length() < 1.6;
            act(foe, isNear ? Vector3.Zero() : toHero.normalize().scale(seconds), seconds);
            state.rest = isNear && state.rest > 0 ? state.rest - seconds : 1.5;
            if (state.rest <= 0) attack(foe);
            if (spriteOf(foe)?.color.a === 0) respawn(foe, index);
        });
    });

    // Clips, plays, colours and `follows` are saved with the meshes. Observers are code, so they are added again.
    let saved = "";
    async function load() {
        if (!saved || hero.isDisposed()) return;
        for (const mesh of [hero, foes]) mesh.dispose(false, true);
        EnableBillboards(scene);
        const { meshes } = await ImportMeshAsync(`data:${saved}`, scene, { pluginExtension: ".babylon" });
        [hero, foes] = ["hero", "foe"].map((name) => meshes.find((mesh) => mesh.name === name && !mesh.isAnInstance) as Mesh);
        muster();
    }
    command("Attack", "F", () => attack(hero));
    command("Armour", "E", () => hero.getChildMeshes().forEach((layer) => layer.setEnabled(!layer.isEnabled())));
    command("Pause", "P", () => (scene.animationTimeScale = scene.animationTimeScale > 0 ? 0 : 1));
    command("Save", "K", () => (saved = JSON.stringify(SceneSerializer.SerializeMesh([hero, foes], false, true))));
    command("Load", "L", load);
    return scene;
}
