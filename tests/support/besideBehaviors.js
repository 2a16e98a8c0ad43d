// Two behaviours that stand beside a node's deciding one, defined as the kit's own are. Between them they have every
// kind of setting that saving, copying and glTF treat in a way of its own.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { DefineSettings, KitBehavior } from "../../src/core/kitBehavior.ts";
import { BehaviorClasses, Definitions } from "../../src/behaviors/list.ts";
import { JoinService, SceneService } from "../../src/facing/runtime/sceneService.ts";
import { CreateSchema } from "../../src/settings/schema.ts";
import { Enabled } from "../../src/settings/setting.ts";

/** Counts the frames in which each member is enabled, as a behaviour that draws would use them. */
class FrameCounter extends SceneService {
    static serviceName = "frameCounter";

    updateBeforeDrawing() {
        for (const behavior of this.members) if (behavior.enabled) behavior.frames++;
    }
}

class CountingBehavior extends KitBehavior {
    frames = 0;

    constructor(options = {}) {
        super(new.target._schema, options);
    }

    _startOnNode(node) {
        this.counter = JoinService(node.getScene(), FrameCounter, this);
    }

    _configureOnNode() {}

    _stopOnNode() {
        this.counter.leave(this);
    }
}

export class NameTagBehavior extends CountingBehavior {
    static _schema = CreateSchema(
        { type: "nameTag", title: "NameTag", standsBeside: true },
        {
            enabled: Enabled,
            text: {
                label: "Text",
                kind: "custom",
                default: "",
                check: (value, refuse) => (typeof value === "string" ? value : refuse("is not text; use a string")),
                text: { write: String, read: String, note: "" },
            },
            lift: { label: "Lift", kind: "vector", default: Vector3.Zero(), space: "world" },
            icon: { label: "Icon", kind: "custom", default: null, check: (value) => value, isFile: true },
        }
    );
}

export class TetherBehavior extends CountingBehavior {
    static _schema = CreateSchema(
        { type: "tether", title: "Tether", standsBeside: true },
        {
            enabled: Enabled,
            post: { label: "Post", kind: "place", default: null, space: "world", whenMissing: "it hangs loose" },
            hook: { label: "Hook", kind: "vector", default: Vector3.Zero(), space: "model" },
            slack: { label: "Slack", kind: "number", default: 0, min: 0 },
            knots: {
                label: "Knots",
                kind: "custom",
                default: [],
                check: (value) => [...value],
                space: "model",
                toJson: (knots) => knots.map((knot) => knot.asArray()),
                fromJson: (json) => json.map((numbers) => Vector3.FromArray(numbers)),
                mirror: (json) => json.map(([x, y, z]) => [-x, y, z]),
            },
        }
    );
}

const hintsFor = ({ _schema }) => Object.fromEntries(_schema.names.map((name) => [name, { help: `Its ${name}.` }]));

export const NameTagDefinition = {
    Behavior: NameTagBehavior,
    hints: hintsFor(NameTagBehavior),
    offers: (node) => [
        { label: "Add name tag", help: "Shows its name.", add: () => node.addBehavior(new NameTagBehavior({ text: node.name })) },
    ],
    header: ({ text }) => [{ kind: "message", intent: "info", title: "Reads", message: `It reads ${text}` }],
    footer: (behavior) => [{ kind: "button", label: "Shout", press: () => behavior.set({ text: behavior.text.toUpperCase() }) }],
};

const TetherDefinition = {
    Behavior: TetherBehavior,
    hints: hintsFor(TetherBehavior),
    offers: (node) => [{ label: "Add tether", help: "Ties it up.", add: () => node.addBehavior(new TetherBehavior()) }],
};

for (const definition of [NameTagDefinition, TetherDefinition]) {
    DefineSettings(definition.Behavior);
    Definitions.push(definition);
    BehaviorClasses.push(definition.Behavior);
}
