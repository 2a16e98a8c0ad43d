// What every behaviour has, as types. This is compiled against the installed package, and never run.
import type { Behavior } from "@babylonjs/core/Behaviors/behavior.js";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import * as kit from "babylonjs-billboard-kit";

declare const node: TransformNode;
type AreSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const expectSame = <A, B>(proof: AreSame<A, B>) => proof;

interface Common extends Behavior<TransformNode> {
    name: string;
    enabled: boolean;
    readonly onSettingsChangedObservable: Observable<void>;
    readonly onErrorObservable: Observable<Error>;
    set(options: { enabled?: boolean }): this;
    whenReadyAsync(): Promise<void>;
}

export const classes: (new () => Common)[] = [
    kit.BillboardBehavior,
    kit.BeamBehavior,
    kit.LabelBehavior,
    kit.ImpostorBehavior,
    kit.SpriteBehavior,
    kit.TextLabelBehavior,
    kit.LabelSetBehavior,
    kit.TrailBehavior,
];

class Tracer extends kit.TrailBehavior {
    // Plain names are free for the app.
    node = 1;

    constructor(readonly team: string) {
        super({ color: team });
    }
}
export const tracer = kit.GetBehavior(node, Tracer);
expectSame<typeof tracer, Tracer | null>(true);
kit.GetBehavior(node, kit.SpriteBehavior)?.set({ clip: "walk" });

const trail = new kit.TrailBehavior({ color: Color3.Red(), endColor: "#fff0" }).set({ color: new Color4() });
trail.color = "gold";
trail.name = "mine";
expectSame<typeof trail.color, Color4>(true);
// @ts-expect-error A number is no colour.
trail.color = 1;

const text = new kit.TextLabelBehavior({ color: Color3.Red(), background: null }).set({ haloColor: new Color4() });
text.background = Color3.Red();
expectSame<[typeof text.color, typeof text.background], [string, string | null]>(true);
text.onPointerObservable.add(({ item }) => item satisfies kit.TextLabelBehavior);

const position: kit.Point = { x: 0, y: 0, z: 0 };
const set = new kit.LabelSetBehavior({ items: [{ text: "", position, color: Color3.Red(), data: 5 }] });
expectSame<(typeof set.items)[0]["data"], number | undefined>(true);
set.items = [{ text: "", position, background: new Color4() }];

// A behaviour is its settings, and those are its options.
export const settings: [kit.TrailSettings, kit.TextLabelSettings, kit.LabelSetSettings<number>, kit.TextStyle] = [
    trail,
    text,
    set,
    text,
];
export const options: [kit.TrailOptions, kit.TextLabelOptions, kit.LabelSetOptions<number>] = [
    settings[0],
    settings[1],
    settings[2],
];
export const color: string | undefined = set.items[0].color;
export const source: kit.SpriteSource = "hero.json";
