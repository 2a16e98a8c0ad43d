// Histories of a game, as fast-check commands. Each command is plain data, so that a page can play it too: see world.js.
import fc from "fast-check";

const some = (record) => fc.record(record, { requiredKeys: [] });
const oneOf = (...values) => fc.constantFrom(...values);
/** The index of a thing, which wraps round those that there are. */
const thing = fc.nat(7);
const point = oneOf([0, 1, 0], [2, -1, 1], [-3, 0, -2]);
const place = fc.oneof(fc.record({ thing }), fc.record({ point }), fc.constant(null));
const colour = oneOf("#ff0000", "#00ff00");
const enabled = oneOf(true, true, false);

const facing = {
    enabled,
    mode: oneOf("spherical", "cylindrical", "axial"),
    endOn: oneOf("thin", "round", "fade"),
    target: place,
    weight: oneOf(1, 0.5),
    halfLife: oneOf(0, 0.01),
    worldOffset: fc.record({ point }),
    maxDistance: oneOf(5, 100),
    overlay: fc.boolean(),
};
// Which label wins a place is a memory, so these compete with none.
const layout = { priority: oneOf(0, 2), placements: oneOf(["top"], ["right"]) };
const text = { ...layout, enabled, color: colour, icon: oneOf(null, "dot", { icon: "blob" }, { icon: "data" }) };

const SETTINGS = {
    Billboard: facing,
    Beam: { enabled, from: place, to: place, width: oneOf(0.02, 1), endOn: facing.endOn, tileLength: oneOf(null, 2) },
    Label: { enabled, ...layout, pixelsPerUnit: oneOf(10, 20) },
    Impostor: { enabled, distance: oneOf(0, 100), atlas: fc.constant({ atlas: true }) },
    Sprite: {
        enabled,
        sheet: oneOf({ sheet: "hero" }, { sheet: "slime" }, { sheet: "fetched" }),
        clip: oneOf("walk", "hit"),
        time: oneOf(0, 0.15),
        loop: oneOf(null, true),
        color: colour,
        directionFrom: oneOf("position", "view"),
        follows: fc.oneof(fc.record({ thing }), fc.constant(null)),
        target: place,
    },
    TextLabel: { ...text, text: oneOf("a", "longer") },
    LabelSet: { ...text, items: fc.record({ items: fc.subarray(["a", "b", "c"]) }) },
    Trail: {
        enabled,
        width: oneOf(1, 2),
        color: colour,
        material: oneOf(null, { material: 0 }, { material: 1 }),
        space: fc.record({ thing }),
    },
};

const behavior = fc.oneof(
    ...Object.entries(SETTINGS).map(([type, table]) => fc.record({ type: fc.constant(type), settings: some(table) }))
);
const name = oneOf("a", "b");
const step = (kind, record = {}) => fc.record({ kind: fc.constant(kind), ...record });

/** With their weights. */
const STEPS = [
    [3, step("create", { name, shape: oneOf("mesh", "mesh", "node"), behavior })],
    [2, step("createSprite", { name, sheet: SETTINGS.Sprite.sheet })],
    [2, step("attach", { thing, behavior })],
    [4, step("assign", { thing, slot: fc.nat(3), choices: fc.record(mapValues(SETTINGS, some)), isOneByOne: fc.boolean() })],
    [1, step("detach", { thing, slot: fc.nat(3) })],
    [1, step("setEnabled", { thing, isOn: fc.boolean() })],
    [2, step("copy", { thing, name, asInstance: fc.boolean() })],
    [1, step("pool", { thing })],
    [2, step("fly", { thing, space: fc.option(thing), endsBy: oneOf("pool", "poolInOneFrame", "reset") })],
    [1, step("visitContainer", { thing })],
    [1, step("moveAllAndBack")],
    [
        3,
        step("nextScene", {
            route: oneOf("load", "append", "container", "plain"),
            isEnabledFirst: fc.boolean(),
            files: oneOf("prompt", "late", "failing"),
            code: oneOf("prompt", "late", "failing"),
        }),
    ],
    [2, step("reloadPart", { thing })],
    [1, step("holdNaN", { thing, subject: oneOf("node", "camera") })],
    [1, step("rest")],
    [2, step("draw")],
    [1, step("wait")],
    [1, step("dispose", { thing })],
];

function mapValues(object, change) {
    return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

const plain = STEPS.flatMap(([weight, arbitrary]) => Array(weight).fill(arbitrary));

/** The observables, by the way in which world.js raises them. */
const RAISED = {
    byEditInPlace: ["SettingsChanged"],
    byAssignment: ["SettingsChanged"],
    byHiding: ["ShownChanged"],
    byRemoval: ["ShownChanged"],
    byPlaying: ["FrameChanged", "FrameIndexChanged", "ClipEnd"],
    byPointer: ["Pointer", "Pointer", "Pointer"],
    byFailure: ["Error"],
};
export const EVENTS = Object.entries(RAISED).flatMap(([how, names]) => names.map((name, turn) => ({ how, name, turn })));
const observed = step("observe", {
    thing,
    slot: fc.nat(3),
    event: oneOf(...EVENTS),
    inner: fc.oneof(
        ...plain,
        ...Array(4)
            .fill([step("pick"), step("throw")])
            .flat()
    ),
});
const weighted = [...plain, ...Array(6).fill(observed)];

/** Lists of steps. */
export const histories = (maxLength) => fc.array(fc.oneof(...weighted), { minLength: maxLength / 2, maxLength });

/** The same as commands, which shrink to the steps that a failure needs. The model is a list of things, and the real thing a `World`. */
export const commands = (maxCommands) =>
    fc.commands(
        weighted.map((arbitrary) =>
            arbitrary.map((data) => ({
                check: (things) => data.thing === undefined || things.length > 0,
                run: (things, world) => world.play(data, things),
                toString: () => JSON.stringify(data),
            }))
        ),
        { maxCommands, size: "max" }
    );

const SPRITE = { type: "Sprite", settings: { sheet: { sheet: "hero" } } };
const TEXTS = [
    { type: "TextLabel", settings: { text: "a" } },
    { type: "LabelSet", settings: { items: { items: ["b"] } } },
];
const SHOWN = [...TEXTS, { type: "Label", settings: {} }];
const LAZY = [...SHOWN, SPRITE, { type: "Trail", settings: {} }, { type: "Impostor", settings: { atlas: { atlas: true } } }];
const EDITED = ["Billboard", "Beam", "Label", "TextLabel", "LabelSet", "Trail"].map((type) => ({ type, settings: {} }));
/** The behaviours that are sure to raise an event in each way. */
const SUBJECTS = {
    byEditInPlace: [...EDITED, SPRITE],
    byAssignment: [...EDITED, ...LAZY],
    byHiding: SHOWN,
    byRemoval: SHOWN,
    byPlaying: [SPRITE],
    byPointer: TEXTS,
    byFailure: LAZY,
};

/** Histories in which each kind of step is taken by an observer of one event. The thing that raises it is made just before. */
export function everyStepFrom(event) {
    const NEWEST = -1;
    const onTop = ({ type, settings }, round) => ({ type, settings: { ...settings, priority: 3 + round } });
    const inners = [...STEPS.map(([, arbitrary]) => arbitrary), step("pick"), step("throw")];
    const rounds = inners.map((inner, round) =>
        fc.tuple(oneOf(...SUBJECTS[event.how]), inner, fc.boolean()).map(([subject, taken, isOnItself]) => [
            { kind: "create", name: "c", shape: "mesh", behavior: event.how === "byPointer" ? onTop(subject, round) : subject },
            { kind: "settle" },
            {
                kind: "observe",
                thing: NEWEST,
                slot: 0,
                event,
                inner: isOnItself && "thing" in taken ? { ...taken, thing: NEWEST } : taken,
            },
        ])
    );
    return fc.tuple(...rounds).map((steps) => steps.flat());
}
