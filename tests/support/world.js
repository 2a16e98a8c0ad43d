// A game that plays the steps of histories.js on a real scene, and keeps a plain model of what that scene should then hold.
// It imports nothing, so that Node and a page can each give it their Babylon and their kit.
//
// A thing of the model is { id, name, shape, source, isEnabled, behaviors: { [type]: settings } }. Its id is also its node's metadata,
// and gives its place. Settings name other things, sheets and materials by plain data.

const DECIDING = ["Billboard", "Beam", "Label", "Impostor", "Sprite"];
/** Settings that keep the memories that the design allows out of the comparison: a clip's running time, and who wins a place. */
const FIXED = { Sprite: { speed: 0 }, Label: { group: null }, TextLabel: { group: null }, LabelSet: { group: null } };
const FETCHED = "http://127.0.0.1/history/";

const tick = () => new Promise((resolve) => setTimeout(resolve));
const rounded = (numbers) => Array.from(numbers, (number) => Math.round(number * 100) / 100 + 0);
const typeOf = (behavior) => behavior.name;

const APPS_ERROR = new Error("The app's own.");
const POINTER_EVENTS = ["enter", "click", "leave"];
const [DOWN, UP, MOVE] = [1, 2, 4];

/** Ways to have a behaviour raise an event. `raise` stops once `isHeard`, and `undo` puts back what it has changed. */
const RAISERS = {
    byEditInPlace(world, behavior) {
        const vector = behavior.name === "Beam" ? behavior.front : (behavior.worldOffset ?? behavior.offset);
        const before = vector?.clone();
        return { raise: () => vector?.addInPlaceFromFloats(0.5, 0, 0) && world.draw(), undo: () => vector?.copyFrom(before) };
    },
    byAssignment(_, behavior) {
        const { enabled } = behavior;
        return { raise: () => (behavior.enabled = !enabled), undo: () => (behavior.enabled = enabled) };
    },
    byHiding(world, { attachedNode: node }) {
        const isEnabled = node.isEnabled();
        return { raise: () => (node.setEnabled(!isEnabled), world.draw()), undo: () => node.setEnabled(isEnabled) };
    },
    byRemoval(_, behavior) {
        const node = behavior.attachedNode;
        return { raise: () => node.removeBehavior(behavior), undo: () => node.addBehavior(behavior) };
    },
    byPlaying(world, behavior) {
        // A follower's `time` reads as its leader's.
        const { loop } = behavior;
        const { time } = behavior._clipPlayer;
        const raise = (isHeard) => {
            behavior.set({ speed: 1, loop: false, time: 0 });
            for (let frame = 0; frame < 4 && !isHeard(); frame++) world.draw();
        };
        return { raise, undo: () => behavior.set({ speed: 0, loop, time }) };
    },
    byPointer(world, behavior) {
        const { scene } = world;
        const send = (type, x, y) => {
            const info = { type, event: { pointerId: 1, button: 0 }, localPosition: { x, y } };
            scene.onPrePointerObservable.notifyObservers(info, type);
            return Promise.resolve();
        };
        const raise = async () => {
            world.draw(2);
            const { x, y, width, height } = behavior.shownItems?.[0]?.screenRect ?? behavior.screenRect;
            for (const type of [MOVE, DOWN, UP]) await send(type, x + width / 2, y + height / 2);
            await send(MOVE, -1, -1);
        };
        return { raise, undo() {} };
    },
    /** The behaviour starts again while its code cannot be fetched. */
    byFailure(world, behavior) {
        const node = behavior.attachedNode;
        const loaded = world.codes.filter(({ value, realLoad }) => value && !realLoad).map((lazy) => [lazy, { ...lazy }]);
        const raise = () => {
            for (const [lazy] of loaded)
                Object.assign(lazy, { value: undefined, load: () => Promise.reject(new Error("Offline.")) });
            node.removeBehavior(behavior).addBehavior(behavior);
            return tick();
        };
        const undo = () => {
            for (const [lazy, { value, load }] of loaded) Object.assign(lazy, { value, load });
        };
        return { raise, undo };
    },
};

export class World {
    /** How fetches are answered: at once, only after `heal`, or with an error. */
    files = "prompt";
    releases = [];
    nextId = 0;

    /**
     * @param tools `B` and `kit`; `engine`; `assets`, with the files of two sheets, an atlas and an icon; `codes`, the kit's lazy code;
     * `quickens`, settings for each type that keep a test short; and `heard`, a list that gets the kind of each step that an observer takes
     */
    static async Create(tools) {
        const world = Object.assign(new World(), tools);
        const { kit, assets, engine } = tools;
        engine.getDeltaTime = () => 100;
        world.scene = world.createScene();
        world.sheets = {};
        for (const name of ["hero", "slime"]) world.sheets[name] = await kit.LoadSpriteSheetAsync(assets[name], world.scene);
        world.realFetch = globalThis.fetch;
        globalThis.fetch = (url, ...rest) =>
            String(url).startsWith(FETCHED) ? world.answer(url) : world.realFetch.call(globalThis, url, ...rest);
        world.sheets.fetched = await kit.LoadSpriteSheetAsync(`${FETCHED}hero.json`, world.scene);
        world.atlas = await kit.LoadImpostorAsync(assets.atlas, world.scene);
        world.icons = { data: assets.icon, blob: URL.createObjectURL(await (await fetch(assets.icon)).blob()) };
        return world;
    }

    async end() {
        await this.heal();
        globalThis.fetch = this.realFetch;
        URL.revokeObjectURL(this.icons.blob);
        this.scene.dispose();
    }

    createScene() {
        const { B } = this;
        const scene = new B.Scene(this.engine);
        scene.clearColor.set(0, 0, 0, 1);
        scene.ambientColor.setAll(1);
        void scene.defaultMaterial;
        new B.FreeCamera("camera", new B.Vector3(3, 2, -12), scene).setTarget(B.Vector3.Zero());
        new B.HemisphericLight("light", new B.Vector3(0, 1, -1), scene);
        for (const material of [0, 1]) new B.StandardMaterial("glow", scene).emissiveColor.set(material, 0, 1);
        return scene;
    }

    async answer(url) {
        if (this.files === "late") await new Promise((resolve) => this.releases.push(resolve));
        if (this.files === "failing") return new Response("", { status: 503 });
        return new Response(this.assets.hero.find(({ name }) => url.endsWith(name)));
    }

    /** Puts the page in the state of an app that has not fetched the kit's heavy code, and whose fetch is late or fails. */
    withholdCode(how) {
        for (const lazy of this.codes) {
            const { value, load } = lazy;
            if (value === undefined || lazy.realLoad) continue;
            Object.assign(lazy, { value: undefined, realLoad: load });
            lazy.load = async () => {
                if (how === "failing") throw new Error("The network is down.");
                await new Promise((resolve) => this.releases.push(resolve));
                return value;
            };
        }
    }

    /** Lets everything arrive, and asks again for what failed. */
    async heal() {
        this.files = "prompt";
        const withheld = this.codes.filter((lazy) => lazy.realLoad);
        for (const lazy of withheld) Object.assign(lazy, { load: lazy.realLoad, realLoad: undefined });
        for (const release of this.releases.splice(0)) release();
        await tick();
        this.draw();
        await Promise.all(this.nodes.flatMap((node) => node.behaviors.map((behavior) => behavior.whenReadyAsync())));
        await Promise.all(withheld.map((lazy) => lazy.loadAsync()));
    }

    async settle() {
        await this.heal();
        for (let round = 0; round < 3; round++) {
            await this.scene.whenReadyAsync();
            this.draw(4);
            // A label moves to its place once it is laid out, so a spark in its space has travelled.
            for (const behavior of this.nodes.flatMap(({ behaviors }) => behaviors))
                if (behavior.mode === "velocity" && behavior.space?.getBehaviorByName("Label")) behavior.reset();
        }
    }

    /** A step that is taken in the middle of a frame goes without its own frames, which Babylon could not draw there. */
    draw(count = 1) {
        for (let frame = 0; frame < count && !this.isDrawing; frame++) {
            this.isDrawing = true;
            this.engine.beginFrame();
            this.scene.render();
            this.engine.endFrame();
            this.isDrawing = false;
        }
    }

    get nodes() {
        return [...this.scene.meshes, ...this.scene.transformNodes];
    }

    nodeOf({ id }) {
        return this.nodes.find((node) => node.metadata?.id === id);
    }

    get glows() {
        return this.scene.materials.filter(({ name }) => name === "glow");
    }

    // From the model to the scene.

    valueOf(value) {
        const { Vector3 } = this.B;
        if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
        if ("id" in value) return this.nodeOf(value);
        if (value.point) return new Vector3(...value.point);
        if (value.sheet) return this.sheets[value.sheet];
        if (value.atlas) return this.atlas;
        if (value.icon) return this.icons[value.icon];
        if (value.items) return value.items.map((text) => ({ text, position: new Vector3(0, text.charCodeAt(0) - 98, 0) }));
        return this.glows.find(({ emissiveColor }) => emissiveColor.r === value.material);
    }

    optionsOf(settings) {
        return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, this.valueOf(value)]));
    }

    addBehavior(node, type, settings) {
        node.addBehavior(
            new this.kit[`${type}Behavior`]({ ...FIXED[type], ...this.quickens?.[type], ...this.optionsOf(settings) })
        );
    }

    place(node, { id, isEnabled }) {
        node.metadata = { id };
        node.position.set((id % 4) * 2 - 3, ((id >> 2) % 3) * 2 - 2, id / 20);
        node.rotation.set(0.3, id, 0);
        node.setEnabled(isEnabled);
        return node;
    }

    createNode(thing) {
        const { B, kit, scene } = this;
        const { name, shape, source, behaviors } = thing;
        if (source !== undefined) return this.place(this.nodeOf({ id: source }).createInstance(name), thing);
        if (shape === "node") return this.place(new B.TransformNode(name, scene), thing);
        if (shape === "mesh") return this.place(B.CreatePlane(name, {}, scene), thing);
        return this.place(kit.CreateSprite(name, { sheet: this.valueOf(behaviors.Sprite.sheet), speed: 0 }, scene), thing);
    }

    /** Builds the model's final state in an empty scene, with no history. */
    build(things) {
        for (const thing of things) {
            const node = this.createNode(thing);
            for (const behavior of [...node.behaviors]) node.removeBehavior(behavior);
        }
        for (const thing of things)
            for (const [type, settings] of Object.entries(thing.behaviors)) this.addBehavior(this.nodeOf(thing), type, settings);
    }

    // The steps. Each changes the model and the scene.

    async play(step, things) {
        if (step.thing !== undefined && things.length === 0) return;
        await this[`${step.kind}Step`]({ ...step, thing: things.at(step.thing % things.length) }, things);
        if (["assign", "pool"].includes(step.kind)) this.resetSparks(things);
    }

    /** Raises an event of a behaviour's, and has its observer take another step. */
    async observeStep({ thing, slot, event: { how, name, turn }, inner }, things) {
        // The search for a behaviour that has the observable starts at the chosen one.
        const all = [thing, ...things]
            .flatMap((each) => this.nodeOf(each).behaviors)
            .filter((each) => `on${name}Observable` in each);
        const behavior = all[slot % all.length];
        if (!behavior) return;
        const { raise, undo } = RAISERS[how](this, behavior);
        let taken;
        const observer = behavior[`on${name}Observable`].add((news) => {
            if (name === "Pointer" && news.type !== POINTER_EVENTS[turn]) return;
            observer.remove();
            // What raised the event is undone first, because the model knows nothing of it.
            undo();
            this.heard?.push(inner.kind);
            taken = inner.kind === "throw" ? Promise.resolve() : this.play(inner, things);
            if (inner.kind === "throw") throw APPS_ERROR;
        });
        const { error: log } = console;
        console.error = (message) => message === APPS_ERROR || log(message);
        try {
            await raise(() => taken !== undefined);
        } catch (error) {
            if (error !== APPS_ERROR || how !== "byAssignment") throw error;
        } finally {
            console.error = log;
        }
        observer.remove();
        if (!taken) undo();
        await taken;
        this.resetSparks(things);
    }

    pickStep() {
        this.scene.pick(this.engine.getRenderWidth() / 2, this.engine.getRenderHeight() / 2);
    }

    /** Turns the indices of things into their ids. */
    bound(settings, things) {
        const bind = (value) => (value?.thing === undefined ? value : { id: things[value.thing % things.length].id });
        return Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, bind(value)]));
    }

    createStep({ name, shape, behavior }, things) {
        const thing = { id: this.nextId++, name, shape, isEnabled: true, behaviors: {} };
        things.push(thing);
        this.createNode(thing);
        this.attachStep({ thing, behavior }, things);
    }

    createSpriteStep({ name, sheet }, things) {
        const thing = { id: this.nextId++, name, shape: "card", isEnabled: true, behaviors: { Sprite: { sheet } } };
        things.push(thing);
        this.createNode(thing);
    }

    attachStep({ thing, behavior: { type, settings } }, things) {
        const decides = DECIDING.includes(type);
        // A card's shape and material are made for its sprite, and only a mesh can show a sheet or be baked.
        if (decides && (thing.shape === "card" || (thing.shape === "node" && ["Sprite", "Impostor"].includes(type)))) return;
        const own = this.allowed(thing, this.bound(settings, things), things);
        for (const other of decides ? DECIDING : []) delete thing.behaviors[other];
        thing.behaviors[type] = own;
        this.addBehavior(this.nodeOf(thing), type, own);
    }

    /** Instances share their source's material, and so its sheet. */
    allowed(thing, settings, things) {
        const isShared = thing.source !== undefined || things.some(({ source }) => source === thing.id);
        return Object.fromEntries(Object.entries(settings).filter(([name]) => name !== "sheet" || !isShared));
    }

    slotOf(thing, slot) {
        const types = Object.keys(thing.behaviors).sort();
        const type = types[slot % types.length];
        // An app looks for the behaviours of a file that it has just loaded after a frame.
        if (type && this.nodeOf(thing).behaviors.length === 0) this.draw();
        return [type, this.nodeOf(thing).behaviors.find((behavior) => typeOf(behavior) === type)];
    }

    assignStep({ thing, slot, choices, isOneByOne }, things) {
        const [type, behavior] = this.slotOf(thing, slot);
        if (!type) return;
        const changes = this.allowed(thing, this.bound(choices[type], things), things);
        const before = thing.behaviors[type];
        // Another clip starts from 0, so the time is assigned last.
        if (changes.clip !== undefined && changes.clip !== before.clip) changes.time ??= 0;
        thing.behaviors[type] = { ...before, ...changes };
        const entries = Object.entries(this.optionsOf(changes)).reverse();
        entries.sort(([a], [b]) => (a === "time") - (b === "time"));
        if (isOneByOne) for (const [name, value] of entries) behavior[name] = value;
        else behavior.set(Object.fromEntries(entries));
    }

    detachStep({ thing, slot }) {
        const [type, behavior] = this.slotOf(thing, slot);
        if (!type || (type === "Sprite" && thing.shape === "card")) return;
        delete thing.behaviors[type];
        this.nodeOf(thing).removeBehavior(behavior);
    }

    setEnabledStep({ thing, isOn }) {
        thing.isEnabled = isOn;
        this.nodeOf(thing).setEnabled(isOn);
    }

    copyStep({ thing, name, asInstance }, things) {
        this.slotOf(thing, 0);
        const node = this.nodeOf(thing);
        const isInstance = thing.shape !== "node" && (asInstance || thing.source !== undefined);
        const copy = { ...structuredClone(thing), id: this.nextId++, name, isEnabled: true };
        if (isInstance) copy.source = thing.source ?? thing.id;
        // What points at the node itself points at the copy, as within any hierarchy that is copied.
        for (const settings of Object.values(copy.behaviors))
            for (const value of Object.values(settings)) if (value?.id === thing.id) value.id = copy.id;
        things.push(copy);
        this.place(isInstance && asInstance ? node.createInstance(name) : node.clone(name, null, true), copy);
        // Copies are matched with their targets' copies within one task.
        return tick();
    }

    /** The node waits far away and disabled, with its behaviours taken off, and comes back. */
    async poolStep({ thing }) {
        this.slotOf(thing, 0);
        const node = this.nodeOf(thing);
        const behaviors = [...node.behaviors];
        node.setEnabled(false);
        node.position.setAll(-500);
        for (const behavior of behaviors) node.removeBehavior(behavior);
        this.draw();
        await tick();
        for (const behavior of behaviors.reverse()) node.addBehavior(behavior);
        this.place(node, thing);
    }

    /** The node becomes a stretched spark, flies a shot, and comes back to its place to be used again. */
    flyStep({ thing, space, endsBy }, things) {
        if (thing.shape === "card") return;
        const settings = { mode: "velocity", stretch: 0.1, ...(space !== null && { space: { thing: space } }) };
        this.attachStep({ thing, behavior: { type: "Billboard", settings } }, things);
        const node = this.nodeOf(thing);
        node.setEnabled(true);
        for (let frame = 0; frame < 3; frame++) {
            node.position.addInPlaceFromFloats(1, 0.5, -1);
            this.draw();
        }
        if (endsBy !== "reset") node.setEnabled(false);
        if (endsBy === "pool") this.draw();
        this.place(node, thing);
        if (endsBy === "reset") for (const behavior of node.behaviors) behavior.reset();
        this.resetSparks(things.filter((other) => other !== thing));
    }

    /** A spark whose space, offset or parent has moved has travelled, and rightly keeps that heading. */
    resetSparks(things) {
        for (const thing of things)
            for (const behavior of this.nodeOf(thing).behaviors) if (behavior.mode === "velocity") behavior.reset();
    }

    visitContainerStep({ thing }) {
        const container = new this.B.AssetContainer(this.scene);
        container[thing.shape === "node" ? "transformNodes" : "meshes"].push(this.nodeOf(thing));
        container.removeFromScene();
        this.draw();
        container.addToScene();
        container.meshes.length = container.transformNodes.length = 0;
        container.dispose();
    }

    async moveAllAndBackStep() {
        const { scene, B } = this;
        const container = new B.AssetContainer(scene);
        container.moveAllFromScene(Object.assign(new B.KeepAssets(), { cameras: [...scene.cameras] }));
        this.draw();
        await tick();
        container.addAllToScene();
    }

    save() {
        return JSON.stringify(this.B.SceneSerializer.Serialize(this.scene));
    }

    async load(text, route = "append", isEnabledFirst = true) {
        const { B, kit, engine } = this;
        if (route === "plain") {
            const withoutKit = await B.LoadSceneAsync(`data:${text}`, engine);
            text = JSON.stringify(B.SceneSerializer.Serialize(withoutKit));
            withoutKit.dispose();
        }
        const scene = route === "load" ? await B.LoadSceneAsync(`data:${text}`, engine) : new B.Scene(engine);
        if (isEnabledFirst) kit.EnableBillboards(scene);
        if (route === "container") (await B.LoadAssetContainerAsync(`data:${text}`, scene)).addAllToScene();
        else if (route !== "load") await B.AppendSceneAsync(`data:${text}`, scene);
        if (!isEnabledFirst) kit.EnableBillboards(scene);
        scene.activeCamera ??= scene.cameras[0];
        scene.clearColor.set(0, 0, 0, 1);
        scene.ambientColor.setAll(1);
        void scene.defaultMaterial;
        return scene;
    }

    async nextSceneStep({ route, isEnabledFirst, files, code }) {
        // A blob is read in the background, and loading waits for the scene to be ready.
        await this.heal();
        const text = this.save();
        const waits = route !== "container" && route !== "load" && isEnabledFirst;
        this.files = waits && files === "late" ? "prompt" : files;
        if (code !== "prompt" && !(waits && code === "late")) this.withholdCode(code);
        const before = this.scene;
        this.scene = await this.load(text, route, isEnabledFirst);
        // The app's own sheets go on in the next scene.
        for (const sheet of Object.values(this.sheets)) this.kit.CreateSprite("spare", { sheet }, this.scene).dispose();
        before.dispose();
    }

    /** Saves all, disposes of one mesh with its instances, and takes it from the file again by name. */
    async reloadPartStep({ thing }, things) {
        if (thing.shape === "node") return;
        await this.heal();
        const text = this.save();
        const id = JSON.parse(text).meshes.find(({ name }) => name === thing.name)?.metadata.id;
        const part = things.filter((each) => each.id === id || each.source === id);
        if (id === undefined) return;
        this.forgetReferences(
            part,
            things.filter((each) => !part.includes(each))
        );
        this.nodeOf({ id }).dispose();
        this.kit.EnableBillboards(this.scene);
        await this.B.ImportMeshAsync(`data:${text}`, this.scene, { meshNames: [thing.name] });
        // Of two saved materials with one id, Babylon would import only the first.
        for (const material of this.scene.materials) if (material.name.endsWith(".json")) material.id = `${material.uniqueId}`;
    }

    holdNaNStep({ thing, subject }) {
        const { position } = subject === "node" ? this.nodeOf(thing) : this.scene.activeCamera;
        const { x } = position;
        position.x = NaN;
        this.draw();
        position.x = x;
    }

    restStep() {
        for (let frame = 0; frame < 30 && !this.isDrawing; frame++) {
            this.engine.beginFrame();
            this.engine.endFrame();
        }
    }

    drawStep() {
        this.draw();
    }

    settleStep() {
        return this.settle();
    }

    waitStep() {
        return tick();
    }

    disposeStep({ thing }, things) {
        this.slotOf(thing, 0);
        const gone = things.filter((each) => each === thing || each.source === thing.id);
        things.splice(0, Infinity, ...things.filter((each) => !gone.includes(each)));
        this.forgetReferences(gone, things);
        this.nodeOf(thing).dispose();
    }

    forgetReferences(gone, things) {
        for (const settings of things.flatMap(({ behaviors }) => Object.values(behaviors)))
            for (const [name, value] of Object.entries(settings))
                if (gone.some(({ id }) => id === value?.id)) settings[name] = null;
    }

    // What a user can see of the scene.

    describeValue(value) {
        if (typeof value === "number") return rounded([value])[0];
        if (typeof value === "string") return value === this.icons.blob ? this.icons.data : value;
        if (typeof value !== "object" || value === null) return value;
        if (Array.isArray(value)) return value.map((item) => this.describeValue(item));
        if (value.getWorldMatrix) return { id: value.metadata.id };
        if (value.asArray) return rounded(value.asArray());
        if (value.emissiveColor) return { material: value.emissiveColor.r };
        if (value.frameNames) return value.frameNames;
        if (value.views) return [value.views, value.size];
        return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, this.describeValue(part)]));
    }

    observe() {
        const READINGS = ["frame", "isShown", "opacity", "counts"];
        const nodes = this.nodes.toSorted((a, b) => a.metadata.id - b.metadata.id);
        return nodes.map((node) => {
            const behaviors = node.behaviors.map((behavior) => {
                const names = [...behavior.constructor._schema.names, ...READINGS, ...(behavior.isShown ? ["screenRect"] : [])];
                const values = names.map((name) => [name, this.describeValue(behavior[name])]);
                return [typeOf(behavior), Object.fromEntries(values.filter(([, value]) => value !== undefined))];
            });
            const texture = node.material?.diffuseTexture;
            return {
                metadata: node.metadata,
                matrix: node.isEnabled() && rounded(node.computeWorldMatrix().m),
                isDrawn: this.scene.getActiveMeshes().data.slice(0, this.scene.getActiveMeshes().length).includes(node),
                texture: Boolean(texture) && [Boolean(texture.getInternalTexture()), texture.getSize().width, texture.name],
                behaviors: Object.fromEntries(behaviors),
            };
        });
    }

    /** A saved file, as far as the kit writes it, with its keys numbered in the order in which they appear. */
    static Canonical(text) {
        const { meshes, transformNodes, materials } = JSON.parse(text);
        const numbers = new Map();
        const numberOf = (value) => numbers.get(value) ?? numbers.set(value, numbers.size).get(value);
        const nodes = [...meshes, ...meshes.flatMap(({ instances }) => instances), ...transformNodes];
        const entries = nodes.map(({ metadata }) => metadata).sort((a, b) => a.id - b.id);
        const isKey = (name) => ["key", "node"].includes(name);
        return {
            entries: JSON.parse(JSON.stringify(entries, (name, value) => (isKey(name) ? numberOf(value) : value))),
            materials: materials.map(({ name }) => name).filter((name) => name !== "default material"),
        };
    }

    /** Disposes of every node, and of the materials that files brought, which are the app's. */
    async clear() {
        await this.heal();
        for (const node of this.nodes) node.dispose();
        const shared = Object.values(this.sheets).map((sheet) => this.kit.CreateSprite("spare", { sheet }, this.scene));
        const kept = [this.scene.defaultMaterial, ...shared.map(({ material }) => material), ...this.glows.slice(0, 2)];
        for (const mesh of shared) mesh.dispose();
        for (const material of this.scene.materials.filter((each) => !kept.includes(each))) {
            const standIns = material.getActiveTextures().filter(({ metadata }) => metadata?.billboardKitSheet);
            // The material that the kit made for a sheet of its own is the kit's to dispose of.
            if (material._loadedUniqueId !== undefined) for (const each of [material, ...standIns]) each.dispose();
        }
        this.draw(12);
        await tick();
        await tick();
    }

    /** What the scene and its engine hold. */
    count() {
        const { scene, engine } = this;
        // Each container leaves observers of Babylon's own, and so does each shader in the engine's cache.
        const isBabylons = ({ callback }) => /_wasAddedToScene|\.geometries\)/.test(callback);
        const observers = (object) =>
            Object.entries(object).flatMap(([name, value]) => {
                const count = value?.observers?.filter((observer) => !isBabylons(observer)).length;
                return count && name !== "onReleaseEffectsObservable" ? `${name} ${count}` : [];
            });
        return {
            textures: scene.textures.length,
            materials: scene.materials.filter(({ name }) => name !== "default material").length,
            geometries: scene.geometries.length,
            readyChecks: scene._isReadyChecks.length,
            observers: [...observers(scene), ...observers(engine)].sort(),
            ...this.countOnGpu?.(),
        };
    }
}

/** Uses each behaviour, sheet and material once, so that the scene has all that it may keep. */
async function warmUp(world) {
    const things = [];
    const settings = {
        Trail: [{}, { material: { material: 0 } }, { material: { material: 1 } }],
        Impostor: [{ atlas: { atlas: true }, distance: 0 }],
        TextLabel: [{ text: "a" }],
    };
    world.kit.EnableBillboards(world.scene);
    for (const type of [...DECIDING, "TextLabel", "LabelSet", "Trail"])
        for (const each of settings[type] ?? [{}])
            world.createStep({ name: "a", shape: "mesh", behavior: { type, settings: each } }, things);
    for (const sheet of Object.keys(world.sheets)) world.createSpriteStep({ name: "a", sheet: { sheet } }, things);
    await world.settle();
    await world.clear();
}

/**
 * Plays a history, and gives the pairs that must be equal.
 * @param playAll takes the model and the world
 * @param look gives more of what can be seen of a world's scene, such as its picture
 */
export async function outcomeOf(tools, playAll, look = () => null) {
    const things = [];
    const see = async (world) => {
        await world.settle();
        return { things: world.observe(), picture: await look(world) };
    };

    const world = await World.Create(tools);
    let played, loaded, saved, savedAgain, left;
    try {
        await playAll(things, world);
        played = await see(world);
        saved = world.save();
        const { scene } = world;
        world.scene = await world.load(saved);
        loaded = await see(world);
        savedAgain = world.save();
        world.scene.dispose();
        world.scene = scene;
        await world.clear();
        await warmUp(world);
        left = world.count();
    } finally {
        await world.end();
    }

    const twin = await World.Create(tools);
    try {
        await warmUp(twin);
        const afterWarmUp = twin.count();
        twin.build(things);
        return {
            "the scene equals a fresh one": [played, await see(twin)],
            "saving and loading changes nothing": [loaded, played],
            "saving again gives the same file": [savedAgain, saved].map(World.Canonical),
            "nothing is left": [left, afterWarmUp],
        };
    } finally {
        await twin.end();
    }
}
