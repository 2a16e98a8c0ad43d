import type { Engine, Scene } from "@babylonjs/core";

export interface Example {
    /** Its file in scenes/, and its place in the page's address. */
    id: string;
    title: string;
    caption: string;
}

export const Examples: readonly Example[] = [
    {
        id: "lasers",
        title: "Lasers",
        caption:
            "Click or tap to fire, drag to look, and walk with WASD. Each bolt is one flat plane from a pool, and is round from behind.",
    },
    {
        id: "forest",
        title: "Forest",
        caption: "Cylindrical trees stay upright, and fade out with their shadows. The player faces the ball, not you.",
    },
    {
        id: "techniques",
        title: "Techniques",
        caption: "The classic techniques are settings. The two in front have a turned, stretched parent.",
    },
    {
        id: "labels",
        title: "Labels",
        caption: "300 labels give way to each other and hide behind walls. Click one to send the waypoint there.",
    },
    {
        id: "globe",
        title: "Globe",
        caption: "7,000 names or a million, in one draw call. Drag, zoom in, search, and click one.",
    },
    {
        id: "callouts",
        title: "Callouts",
        caption: "Callouts with live values and bars follow moving parts, and grow faint behind the machine.",
    },
    {
        id: "village",
        title: "Village",
        caption: "Walk with WASD or tap the ground, and fight the foes off. Drag to see everyone from another side.",
    },
    {
        id: "sheet",
        title: "Sheet",
        caption: "Open or drop your own sheet here: a JSON or XML file with its image, or loose images.",
    },
    {
        id: "beams",
        title: "Beams",
        caption: "Beams stretch between moving drones. The exhaust trails follow their direction of travel.",
    },
    {
        id: "passes",
        title: "Shadows",
        caption: "Each pass has its own pose: the trees face you, the sun and the mirror in the same frame.",
    },
    { id: "gltf", title: "glTF", caption: "A .gltf file with KHR_billboard. Drop your own anywhere on the page." },
    { id: "million", title: "A million", caption: "One mesh, one draw call: thin instances turn in the vertex shader." },
    {
        id: "woods",
        title: "Woods",
        caption: "10,000 trees of 5,000 triangles each. The far ones are impostors, with their light and shadows.",
    },
    {
        id: "impostor",
        title: "Impostor",
        caption: "A mesh beside its impostor. Open or drop a glTF file here to compare your own.",
    },
];

export async function CreateExample({ id }: Example, engine: Engine): Promise<Scene> {
    const { createScene } = (await import(/* webpackMode: "eager" */ `../scenes/${id}.ts`)) as {
        createScene: (engine: Engine) => Scene | Promise<Scene>;
    };
    return createScene(engine);
}
