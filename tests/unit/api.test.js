// What every behaviour has, tried on all eight.
import { describe, expect, jest, test } from "@jest/globals";
import { Color3, Color4 } from "@babylonjs/core/Maths/math.color.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import * as kit from "babylonjs-billboard-kit";
import * as editor from "babylonjs-billboard-kit/editor";
import { Definitions } from "../../src/behaviors/list.ts";
import { frontOf, observerCounts, stage, v, warnings } from "../support/stage.js";

const { GetBehavior } = kit;
const TITLES = ["Billboard", "Beam", "Label", "Impostor", "Sprite", "TextLabel", "LabelSet", "Trail"];
const savedEntry = (mesh) => JSON.parse(JSON.stringify(SceneSerializer.SerializeMesh(mesh))).meshes[0].metadata.billboardKit;

describe.each(TITLES)("%s", (title) => {
    const Behavior = kit[`${title}Behavior`];

    test("GetBehavior finds it while it is on the node, by its class or one above", () => {
        const mesh = stage().plane(null);
        const behavior = new Behavior();
        expect(GetBehavior(mesh, Behavior)).toBe(null);
        mesh.addBehavior(behavior);
        const found = TITLES.filter((each) => GetBehavior(mesh, kit[`${each}Behavior`]) === behavior);
        expect(found).toEqual(["Label", "Sprite"].includes(title) ? ["Billboard", title] : [title]);
        mesh.removeBehavior(behavior);
        expect([GetBehavior(mesh, Behavior), behavior.attachedNode]).toEqual([null, null]);
    });

    test("set, enabled and attachedNode work, and each change is told once", () => {
        const behavior = new Behavior();
        const mesh = stage().plane(null).addBehavior(behavior);
        const seen = [];
        behavior.onSettingsChangedObservable.add(() => seen.push(behavior.enabled));
        expect(behavior.set({ enabled: false })).toBe(behavior);
        behavior.enabled = false;
        behavior.enabled = true;
        expect([seen, behavior.attachedNode === mesh]).toEqual([[false, true], true]);
    });

    test("its name may be assigned, and a copy keeps it", () => {
        const behavior = new Behavior();
        expect(behavior.name).toBe(title);
        behavior.name = "mine";
        const mesh = stage().plane(null).addBehavior(behavior);
        expect(mesh.clone("copy").getBehaviorByName("mine")).toBeInstanceOf(Behavior);
        expect(savedEntry(mesh)).toEqual(savedEntry(stage().plane(null).addBehavior(new Behavior())));
    });

    test("whenReadyAsync needs no frame, resolves when it is off, hidden or removed, and rejects on no node", async () => {
        const { scene, plane } = stage();
        const warned = warnings();
        const behaviors = [{}, { enabled: false }, {}, {}].map((options) => new Behavior(options));
        await expect(behaviors[0].whenReadyAsync()).rejects.toThrow(`${title}: it is on no node`);
        const meshes = behaviors.map((behavior) => plane(null).addBehavior(behavior));
        meshes[2].setEnabled(false);
        const waits = behaviors.map((behavior) => behavior.whenReadyAsync());
        meshes[3].dispose();
        await Promise.all(waits);
        await scene.whenReadyAsync();
        expect([scene.getFrameId(), warned]).toEqual([0, []]);
    });

    test("an app's subclass, whose constructor needs arguments, is attached, copied and saved", () => {
        class Own extends Behavior {
            // Plain names are free for the app.
            node = "own";
            changed = 3;

            constructor({ team }) {
                super({ enabled: false });
                this.team = team;
            }
        }
        const { plane } = stage();
        const mesh = plane(null).addBehavior(new Own({ team: "red" }));
        GetBehavior(mesh, Own).enabled = true;
        const copy = mesh.clone("copy");
        const { team, node, enabled, attachedNode } = GetBehavior(copy, Own);
        expect([team, node, enabled, attachedNode === copy, new Behavior() instanceof Own]).toEqual([
            "red",
            "own",
            true,
            true,
            false,
        ]);
        expect(savedEntry(mesh)).toEqual(savedEntry(plane(null).addBehavior(new Behavior())));
    });

    test("a subclass may declare a setting as a field, use common private names, and make its own copies", () => {
        class Own extends Behavior {
            enabled = false;
            hp = 3;
            hit = () => this.hp--;

            constructor(_name = "blue") {
                super();
                Object.assign(this, { _name, _store: 1, _player: 1, _trail: 1, _start: 1, _stop: 1 });
            }

            attach(node) {
                this._node = node;
                super.attach(node);
            }
        }
        const { plane } = stage();
        const own = new Own("red");
        const mesh = plane(null).addBehavior(own);
        expect(savedEntry(mesh)).toEqual(savedEntry(plane(null).addBehavior(new Behavior({ enabled: false }))));
        own.set({ enabled: true }).hit();
        const copy = GetBehavior(mesh.clone("copy"), Own);
        copy.hit();
        expect([own.name, own.hp, copy.hp, copy._name, copy.enabled]).toEqual([title, 2, 1, "red", true]);

        own.createCopy = () => new Own("green");
        expect(GetBehavior(mesh.clone("other"), Own)).toMatchObject({ _name: "green", hp: 3, enabled: true });
    });

    test("it leaves the scene no observer and no readiness check", async () => {
        const { scene, plane } = stage();
        const mesh = plane(null);
        const cycle = async () => {
            const behavior = new Behavior();
            mesh.addBehavior(behavior);
            await behavior.whenReadyAsync();
            scene.render();
            mesh.removeBehavior(behavior);
            return [observerCounts(scene), scene._isReadyChecks.length];
        };
        // A scene keeps a trail's batch for the next trail.
        const [observers, checkCount] = await cycle();
        expect([await cycle(), checkCount]).toEqual([[observers, 0], 0]);
    });

    test("it has help for each setting and an Editor script, and every member can be read, on a node or off it", () => {
        const { hints } = Definitions.find((definition) => definition.Behavior === Behavior);
        const { names } = Behavior._schema;
        expect(names.filter((name) => !hints[name]?.help)).toEqual([]);

        const { scene, plane } = stage();
        const mesh = plane(null);
        const script = new editor[`${title}Script`](mesh);
        script.onStart();
        const { behavior } = script;
        const members = [];
        for (let above = Behavior.prototype; above !== Object.prototype; above = Object.getPrototypeOf(above))
            members.push(...Object.getOwnPropertyNames(above));
        const missing = () => members.filter((member) => behavior[member] === undefined);
        scene.render();
        expect([behavior instanceof Behavior, members, missing()]).toEqual([true, expect.arrayContaining(names), []]);
        mesh.dispose();
        expect(missing()).toEqual([]);
    });
});

describe.each([
    ["sheet", { type: "sprite", sheet: { id: "lost" } }],
    ["atlas", { type: "impostor", atlas: { id: "lost" } }],
])("a saved %s that does not open", (file, entry) => {
    const told = expect.stringMatching(new RegExp(`on "plane": the saved ${file} is kept but not used.*missing`));
    function revived() {
        const { scene, plane } = stage();
        const mesh = Object.assign(plane(null), { metadata: { billboardKit: { version: 1, ...entry } } });
        kit.EnableBillboards(scene);
        return { scene, behavior: mesh.behaviors[0], warned: warnings() };
    }

    test("is one warning, and the reason of whenReadyAsync, and leaves the scene ready", async () => {
        const { scene, behavior, warned } = revived();
        for (let time = 0; time < 2; time++) await expect(behavior.whenReadyAsync()).rejects.toMatchObject({ message: told });
        // Babylon fetches its own shaders on demand.
        await scene.whenReadyAsync();
        expect([warned, scene.isReady()]).toEqual([[told], true]);
    });

    test("goes to onErrorObservable instead, and what that throws is only logged", async () => {
        const { scene, behavior, warned } = revived();
        const logged = jest.spyOn(console, "error").mockImplementation(() => {});
        behavior.onErrorObservable.add((error) => {
            throw error;
        });
        await scene.whenReadyAsync();
        expect([logged.mock.calls, warned]).toEqual([[[expect.objectContaining({ message: told })]], []]);
    });
});

describe("colours", () => {
    const orange = [1, 0.4, 0, 1];
    const faint = [1, 0.4, 0, 0.2];

    test.each([
        [new Color3(1, 0.4, 0), orange],
        [new Color4(...faint), faint],
        ["#f60", orange],
        ["#F603", faint],
        [" #ff660033 ", faint],
        ["rgb(255, 102, 0)", orange],
        ["rgba(100% 40% 0 / 20%)", faint],
        ["hsl(24deg 100% 50% / 0.2)", faint],
        ["hsl(-0.5turn, 100%, 25%)", [0, 0.5, 0.5, 1]],
        ["Teal", [0, 128 / 255, 128 / 255, 1]],
        ["red", [1, 0, 0, 1]],
        ["transparent", [0, 0, 0, 0]],
    ])("a trail takes %j by option, set and assignment, and reads it as a Color4", (given, expected) => {
        const trail = new kit.TrailBehavior({ color: given });
        const assigned = Object.assign(new kit.TrailBehavior().set({ endColor: given }), { color: given });
        for (const color of [trail.color, assigned.color, assigned.endColor]) expect(color.asArray()).toBeNear(expected);
    });

    test.each(["", "#12345", "#1234567", "rgb(1, 2)", "rgb(a, b, c)", "hsl(3px 1% 1%)", "re", "constructor", ".*"])(
        "a trail refuses %j",
        (color) => expect(() => new kit.TrailBehavior({ color })).toThrow("is not a colour")
    );

    test("a trail's colour that has been read follows later assignments, and may be edited in place", () => {
        const trail = new kit.TrailBehavior();
        const mesh = stage().plane(null).addBehavior(trail);
        const { color } = trail;
        trail.color = "blue";
        color.r = 0.5;
        expect(savedEntry(mesh).beside[0].color).toEqual([0.5, 0, 1, 1]);
    });

    test.each(["TextLabel", "LabelSet"])("a %s takes Babylon's colours, and reads them as CSS", (title) => {
        const text = new kit[`${title}Behavior`]({ color: new Color3(2, 0.4, 0) }).set({ haloColor: new Color4(...faint) });
        text.background = Color3.Blue();
        expect([text.color, text.haloColor, text.background]).toEqual(["#ff6600", "#ff660033", "#0000ff"]);
        expect(() => text.set({ color: new Color3(NaN, 0, 0) })).toThrow("color (NaN, 0, 0) is not a CSS colour");
    });

    test("an item's Color3 is laid out, and saved as CSS", () => {
        const { scene, plane } = stage();
        const warned = warnings();
        const set = new kit.LabelSetBehavior({ items: [{ text: "a", position: v(0, 0, 0), color: new Color3(1, 0.4, 0) }] });
        const mesh = plane(null).addBehavior(set);
        scene.render();
        expect([set.shownItems.length, savedEntry(mesh).beside[0].items[0].color, warned]).toEqual([1, "#ff6600", []]);
    });
});

test("a wrapper of another library's stays on computeWorldMatrix while the behaviour is replaced, turned off and removed", () => {
    const { plane, view } = stage();
    const mesh = plane();
    const wrapped = mesh.computeWorldMatrix;
    let calls = 0;
    mesh.computeWorldMatrix = function (...args) {
        calls++;
        return wrapped.apply(this, args);
    };
    const behavior = new kit.BillboardBehavior();
    mesh.addBehavior(behavior);
    const poseAt = (x) => {
        calls = 0;
        mesh.position.x = x;
        view([x + 10, 0, 0], [x, 0, 0]);
        return [...mesh.getWorldMatrix().getTranslation().asArray(), ...frontOf(mesh).asArray(), Number(calls > 0)];
    };
    expect(poseAt(1)).toBeNear([1, 0, 0, 1, 0, 0, 1]);
    behavior.enabled = false;
    expect(poseAt(2)).toBeNear([2, 0, 0, 0, 0, -1, 1]);
    mesh.removeBehavior(behavior);
    expect(poseAt(3)).toBeNear([3, 0, 0, 0, 0, -1, 1]);
    mesh.addBehavior(new kit.BillboardBehavior());
    expect(poseAt(4)).toBeNear([4, 0, 0, 1, 0, 0, 1]);
});

test("getHierarchyBoundingVectors is authored on a billboard, and takes the shown box on its plain parent", () => {
    const { plane, node, view } = stage();
    const parent = node(null);
    const mesh = plane({}, { parent, size: 2 });
    view([10, 0, 0]);
    expect(mesh.getHierarchyBoundingVectors().max).toBeNear([1, 1, 0]);
    expect(parent.getHierarchyBoundingVectors().max).toBeNear([0, 1, 1]);
});

test("a label's thinInstances is fixed, and says so when it is assigned", () => {
    const label = new kit.LabelBehavior();
    const assign = () => (label.thinInstances = "each");
    expect(assign).toThrow('Label: there is no setting "thinInstances"');

    const { scene, plane } = stage();
    const warned = warnings();
    plane(null).addBehavior(label);
    scene.onBeforeRenderObservable.add(assign);
    scene.render();
    expect([label.thinInstances, warned]).toEqual(["whole", [expect.stringContaining('no setting "thinInstances"')]]);
});
