// Runs in the page: draws a scene with the kit, and its twin without, in which the planes are turned by hand.
// A new kind of behaviour, node, material, setting or engine feature is one row in these tables.
/* global evenTrail */
globalThis.twins = (() => {
    const SIZE = 96;
    const EYE = [7, 6, 0];
    const LOOK_AT = [-0.7, 1.2, 0];
    /** The two subjects stand here, and a bystander that shares their material, or their source, above them. */
    const PLACES = [v(0, 1.6, -1.5), v(0, 1.6, 1.5)];
    const BYSTANDER = v(0, 4.3, 0);
    const DISTANCE = v(...EYE)
        .subtract(PLACES[0])
        .length();
    /** From +X, where the camera and the sun are, an unturned plane is edge-on. */
    const FACING = { mode: "cylindrical", facing: "viewPlane" };
    const TURN = -Math.PI / 2;

    /** A cyan square with nothing in it, which a twin can paint over its own frame. */
    const SQUARE = 20;
    const BLANK_TEXT = { text: "\u200b", font: "0px serif", background: "#0ff", inset: SQUARE / 2, cornerRadius: 0, fadeTime: 0 };
    function paintSquares({ bytes }, camera) {
        for (const place of PLACES) {
            const { x, y } = BABYLON.Vector3.TransformCoordinates(place, camera.getTransformationMatrix());
            const [left, top] = [1 + x, 1 - y].map((share) => Math.round((share * SIZE - SQUARE) / 2));
            for (let at = 0; at < SQUARE ** 2; at++)
                bytes.set([0, 255, 255], 4 * ((SIZE - 1 - top - Math.floor(at / SQUARE)) * SIZE + left + (at % SQUARE)));
        }
    }

    /** `make` gives one that leaves a subject as its twin is. An impostor turns nothing, so its subjects start turned. */
    const behaviors = {
        billboard: { make: (options) => new BillboardKit.BillboardBehavior({ ...FACING, ...options }) },
        // Its own Y is the world's, so it stands as a cylindrical one does.
        "axial billboard": { make: (options) => new BillboardKit.BillboardBehavior({ ...FACING, mode: "axial", ...options }) },
        label: {
            isNotFor: /thin/,
            make: (options) =>
                new BillboardKit.LabelBehavior({
                    ...FACING,
                    rollWithCamera: false,
                    sizing: "world",
                    overlay: false,
                    fadeTime: 0,
                    group: null,
                    snapToPixels: false,
                    ...options,
                }),
        },
        beam: {
            isNotFor: /thin|child/,
            make(options, { position }) {
                const [from, to] = [-1.2, 1.2].map((y) => position.add(v(0, y, 0)));
                // A beam's distance is that of its nearest point.
                const maxDistance = (options.maxDistance ?? Infinity) - DISTANCE + to.subtract(v(...EYE)).length();
                return new BillboardKit.BeamBehavior({ from, to, width: 2.4, facing: "viewPlane", ...options, maxDistance });
            },
        },
        impostor: {
            // Babylon gives the clear texels of a blended material a full shadow, and an atlas does not hold them.
            isNotFor: /overlay|on the CPU|(blend|premultiplied).*shadows/,
            isTurned: true,
            isApproximate: true,
            make: (options) => new BillboardKit.ImpostorBehavior({ distance: 0, views: 5, size: 320, ...options }),
        },
        "text label": {
            isNotFor: /overlay|thin/,
            isTurned: true,
            isText: true,
            make: (options) => new BillboardKit.TextLabelBehavior({ ...BLANK_TEXT, ...options }),
        },
        "label set": {
            isNotFor: /overlay|CPU/,
            isTurned: true,
            isText: true,
            make(options, { hasThinInstances }) {
                const { text, ...style } = BLANK_TEXT;
                const items = (hasThinInstances ? PLACES : [v(0, 0, 0)]).map((position) => ({ text, position }));
                return new BillboardKit.LabelSetBehavior({ items, ...style, ...options });
            },
        },
        // Its twin is a plane with that one frame. The bystander shares the material, and so is a sprite that does not turn.
        sprite: {
            async prepare(set, { material, feature }) {
                // A sprite is cut out in the materials, passes and picks in which a plane is whole.
                set.isSolid = !/cut-out|mask|frozen/.test(material) || /pick/i.test(feature);
                set.isSharp = true;
                if (!set.hasKit) return;
                const quarters = ["#f00", "#0f0", "#00f", "#ff0"].map((colour, at) => [
                    colour,
                    32 * (at % 2),
                    32 * (at >> 1),
                    32,
                    32,
                ]);
                const frame = spriteLab.painted("frame.png", 64, 64, ...quarters.slice(0, set.isSolid ? 4 : 3));
                const files = await Promise.all([spriteLab.painted("other.png", 40, 64, ["#fff", 0, 0, 40, 64]), frame]);
                set.sheet = await BillboardKit.LoadSpriteSheetAsync(files, set.scene);
            },
            make: (options, _host, { sheet }) => new BillboardKit.SpriteBehavior({ sheet, clip: "frame", ...options }),
            start: ({ sheet, bystander }) =>
                bystander.addBehavior(new BillboardKit.SpriteBehavior({ sheet, clip: "frame", enabled: false })),
            isNotFor: /child/,
        },
        // It sweeps the square of its hidden subject. It has no range or overlay, and is neither picked nor outlined.
        // Babylon cannot blend a ShaderMaterial under order-independent transparency.
        trail: {
            isNotFor:
                /thin|child|instance|overlay|band|range|edges|pick|highlight|buffers|predicate|custom list|ShaderMaterial.*order/i,
            isTurned: true,
            hasVertexAlpha: true,
            make(_options, { material }) {
                const shape = { offset: v(-1.2, 0, 0), across: v(0, 1, 0), tileLength: 2.4 };
                return new BillboardKit.TrailBehavior({ ...evenTrail(2.4, [1, 1, 1, 1]), lifetime: 1e4, material, ...shape });
            },
            start({ scene, subjects, drawFrame }, along = "x") {
                const trails = subjects.map((subject) => Object.assign(subject, { isVisible: false }).behaviors[0]);
                for (let frame = 0; frame < 2; frame++) drawFrame();
                for (const trail of trails) trail.offset[along] = 1.2;
                const [{ mesh }] = trails;
                scene.onBeforeRenderObservable.add(() => {
                    for (const { renderList: list } of scene.objectRenderers)
                        if (list !== scene.meshes && list?.includes(subjects[0]) && !list.includes(mesh)) list.push(mesh);
                });
            },
        },
    };

    // This trail sweeps the square upward and faces the camera's position, so its twin is turned to that. Its texture would run
    // another way than the twin's, and another pass would need another twin.
    behaviors["facing trail"] = {
        isNotFor: new RegExp(
            `${behaviors.trail.isNotFor.source}|cut-out|blend|premultiplied|PBR|frozen|shadow|mirror|probe|target`,
            "i"
        ),
        isTurned: true,
        hasVertexAlpha: true,
        turnAt: ({ x, z }) => Math.atan2(x - EYE[0], z - EYE[2]),
        make: (_options, { material }) =>
            new BillboardKit.TrailBehavior({ ...evenTrail(2.4, [1, 1, 1, 1]), lifetime: 1e4, material, offset: v(0, -1.2, 0) }),
        start: (set) => behaviors.trail.start(set, "y"),
    };

    const plane = ({ scene, material }, name, position = v(0, 0, 0), turn = 0) => {
        const mesh = BABYLON.MeshBuilder.CreatePlane(name, { size: 2.4 }, scene);
        return Object.assign(mesh, { material, position: position.clone(), rotation: v(0, turn, 0) });
    };
    const instanceOf = (source, name, position, turn) =>
        Object.assign(source.createInstance(name), { position: position.clone(), rotation: v(0, turn, 0) });
    const hiddenSource = (set) => Object.assign(plane(set, "source"), { isVisible: false });
    const thin = (set, more) => {
        const mesh = Object.assign(plane(set, "subject"), { thinInstanceEnablePicking: true });
        mesh.thinInstanceAdd(PLACES.map((place) => BABYLON.Matrix.RotationY(set.turn).setTranslation(place)));
        set.add(mesh, more);
        return [mesh];
    };

    /** Each makes the subjects' meshes, and calls `add` on what gets a behaviour. `turn` is 0 where there is a kit. */
    const nodes = {
        mesh: (set) =>
            PLACES.map((place, index) => set.add(plane(set, `subject ${index}`, place, set.turnAt?.(place) ?? set.turn))),
        child: (set) =>
            PLACES.map((place, index) => {
                const parent = Object.assign(new BABYLON.TransformNode("parent", set.scene), {
                    position: place,
                    rotation: v(0, set.turn, 0),
                });
                return Object.assign(plane(set, `subject ${index}`), { parent: set.add(parent) });
            }),
        instance(set) {
            const source = hiddenSource(set);
            // A twin's instances cannot be in two rendering groups, so its bystander has a source of its own.
            if (set.hasKit) set.bystander = instanceOf(source, "bystander", BYSTANDER, TURN);
            else set.bystander = instanceOf(hiddenSource(set), "bystander", BYSTANDER, TURN);
            return PLACES.map((place, index) => set.add(instanceOf(source, `subject ${index}`, place, set.turn)));
        },
        "mesh with an instance"(set) {
            const source = plane(set, "subject 0", PLACES[0], set.turn);
            const instance = instanceOf(source, "subject 1", PLACES[1], set.turn);
            return [set.add(source), set.add(instance)];
        },
        "thin instances": (set) => thin(set),
        "thin instances on the CPU": (set) => thin(set, { halfLife: 0.01 }),
    };

    /** Red and green above blue and a hole. */
    const picture = ({ quadrants, sheet, isSolid, isSharp }) => {
        const texture = sheet?.texture ?? Object.assign(quadrants(), { hasAlpha: true });
        if (isSharp) texture.updateSamplingMode(BABYLON.Constants.TEXTURE_NEAREST_NEAREST);
        if (sheet || isSolid) return texture;
        texture.getContext().clearRect(32, 32, 32, 32);
        texture.update();
        return texture;
    };
    const standard = (set, more) => Object.assign(set.flat("white"), { diffuseTexture: picture(set) }, more);
    const pbr = (set, more) =>
        Object.assign(
            new BABYLON.PBRMaterial("pbr", set.scene),
            { albedoTexture: picture(set), unlit: true, emissiveColor: new BABYLON.Color3(0.1, 0.1, 0) },
            more
        );
    const { MATERIAL_OPAQUE, MATERIAL_ALPHATEST, MATERIAL_ALPHABLEND } = BABYLON.Material;

    const materials = {
        opaque: (set) => set.flat("red"),
        "cut-out": (set) => standard(set),
        blended: (set) => standard(set, { useAlphaFromDiffuseTexture: true, alpha: 0.95 }),
        premultiplied: (set) =>
            standard(set, { useAlphaFromDiffuseTexture: true, alphaMode: BABYLON.Engine.ALPHA_PREMULTIPLIED }),
        "PBR opaque": (set) => pbr(set, { transparencyMode: MATERIAL_OPAQUE }),
        "PBR mask": (set) => pbr(set, { transparencyMode: MATERIAL_ALPHATEST }),
        "PBR blend": (set) => pbr(set, { transparencyMode: MATERIAL_ALPHABLEND, useAlphaFromAlbedoTexture: true }),
        frozen(set) {
            const material = standard(set);
            material.freeze();
            return material;
        },
        ShaderMaterial({ scene, engine }) {
            const sources = engine.isWebGPU
                ? {
                      vertexSource:
                          "#include<sceneUboDeclaration>\n#include<meshUboDeclaration>\nattribute position: vec3f;\n#include<instancesDeclaration>\n@vertex\nfn main(input: VertexInputs) -> FragmentInputs {\n#include<instancesVertex>\nvertexOutputs.position = scene.viewProjection * finalWorld * vec4f(vertexInputs.position, 1.);\n}",
                      fragmentSource:
                          "@fragment\nfn main(input: FragmentInputs) -> FragmentOutputs {\nfragmentOutputs.color = vec4f(1., 0., 1., 1.);\n}",
                  }
                : {
                      vertexSource:
                          "attribute vec3 position;\n#include<instancesDeclaration>\nuniform mat4 viewProjection;\nvoid main() {\n#include<instancesVertex>\ngl_Position = viewProjection * finalWorld * vec4(position, 1.); }",
                      fragmentSource: "void main() { gl_FragColor = vec4(1., 0., 1., 1.); }",
                  };
            const inputs = engine.isWebGPU
                ? { uniformBuffers: ["Scene", "Mesh"], shaderLanguage: 1 }
                : { uniforms: ["world", "viewProjection"] };
            return new BABYLON.ShaderMaterial("own", scene, sources, { attributes: ["position"], ...inputs });
        },
    };

    const range = (beyond) => ({ maxDistance: DISTANCE + beyond, fadeDistance: 2 });
    /** `shows` is the share of the subjects that must be seen. With `startsAt`, the camera first stands that much further off. */
    const settings = {
        facing: { options: {}, shows: 1 },
        "before the band": { options: range(3), shows: 1 },
        "half way through the band": { options: range(1), shows: 0.5 },
        "out of range": { options: range(-1), shows: 0 },
        "coming into range": { options: range(3), shows: 1, startsAt: 6 },
        "entering the band": { options: range(1), shows: 0.5, startsAt: -1.5 },
        "leaving the range": { options: range(-1), shows: 0, startsAt: -1.5 },
        overlay: { options: { overlay: true }, shows: 1 },
        "fading overlay": { options: { overlay: true, ...range(1) }, shows: 0.5 },
    };

    const castShadows = (set, create) => {
        const sun = Object.assign(new BABYLON.DirectionalLight("sun", v(-1, -0.7, 0), set.scene), {
            position: v(10, 7, 0),
            shadowFrustumSize: 12,
            shadowMinZ: 1,
            shadowMaxZ: 40,
        });
        const generator = Object.assign(create(sun), { transparencyShadow: true });
        set.ground.receiveShadows = true;
        set.ground.material = new BABYLON.StandardMaterial("lit", set.scene);
        generator.getShadowMap().renderList.push(...set.meshes);
    };
    const sourcesOf = (meshes) => [...new Set(meshes.map((mesh) => mesh.sourceMesh ?? mesh))];
    /** A picture of what a picker finds on a grid: red and green for the subjects, blue for all else. */
    const pickGrid = async (pick) => {
        const bytes = new Uint8Array(8 * 8 * 4);
        const points = Array.from({ length: 64 }, (_, cell) => ({ x: (cell % 8) * 12 + 5, y: (cell >> 3) * 12 + 5 }));
        (await pick(points)).forEach(([mesh, thinIndex], cell) => {
            const channel = mesh?.name.startsWith("subject") ? Number(mesh.name.split(" ")[1] ?? thinIndex) : 2;
            bytes[cell * 4 + channel] = mesh?.name === "bystander" ? 128 : 255;
        });
        return new Picture(bytes, 8, 8);
    };

    /**
     * `setUp` runs on the kit's scene and the twin alike, `settled` once the first view has been drawn, and `read` gives
     * a picture in place of the frame. `isAllOrNothing` marks a result that does not fade, and `isLayered` one in which
     * two faded things cover each other, which is not quite the mean of both and neither.
     */
    const features = {
        "the main pass": {},
        shadows: { isLayered: true, setUp: (set) => castShadows(set, (sun) => new BABYLON.ShadowGenerator(512, sun)) },
        "cascaded shadows": {
            isLayered: true,
            setUp: (set) =>
                castShadows(set, (sun) =>
                    Object.assign(new BABYLON.CascadedShadowGenerator(512, sun), {
                        numCascades: 2,
                        autoCalcDepthBounds: false,
                        depthClamp: true,
                        freezeShadowCastersBoundingInfo: true,
                        shadowCastersBoundingInfo: new BABYLON.BoundingInfo(v(-3, 0, -4), v(3, 6, 4)),
                    })
                ),
        },
        depth: {
            setUp: (set) =>
                (set.depth = Object.assign(set.scene.enableDepthRenderer(set.camera, false, true), {
                    forceDepthWriteTransparentMeshes: true,
                })),
            async read({ depth }) {
                const depths = await depth.getDepthMap().readPixels();
                const stride = depths.length / SIZE ** 2;
                return new Picture(
                    Uint8Array.from({ length: SIZE ** 2 * 4 }, (_, at) => Math.min(depths[(at >> 2) * stride] * 500, 255)),
                    SIZE,
                    SIZE
                );
            },
        },
        "a render target": {
            setUp(set) {
                set.texture = Object.assign(new BABYLON.RenderTargetTexture("texture", SIZE, set.scene), {
                    renderList: [...set.scene.meshes],
                });
                set.scene.customRenderTargets.push(set.texture);
            },
            read: (set) => set.read(set.texture),
        },
        "order-independent transparency": {
            // Under it Babylon loses later rendering groups, so the twin of an overlay does without.
            async setUp({ scene, meshes, hasKit, isOverlay, loop }) {
                scene.useOrderIndependentTransparency = hasKit || !isOverlay;
                // Babylon loses for good the instances that are queued before its peeling shaders are ready.
                for (const mesh of meshes) mesh.setEnabled(false);
                await loop(2);
                for (const mesh of meshes) mesh.setEnabled(true);
            },
        },
        "a depth pre-pass": { setUp: ({ material }) => (material.needDepthPrePass = true) },
        glow: {
            isLayered: true,
            setUp: ({ scene }) =>
                (new BABYLON.GlowLayer("glow", scene, { blurKernelSize: 8, mainTextureFixedSize: 128 }).intensity = 0.3),
        },
        highlight: {
            isLayered: true,
            setUp({ scene, subjects }) {
                const layer = new BABYLON.HighlightLayer("highlight", scene, {
                    mainTextureFixedSize: 128,
                    innerGlow: false,
                    alphaBlendingMode: BABYLON.Engine.ALPHA_ADD,
                });
                // Instances are highlighted with their source, and so would the bystander be.
                for (const mesh of sourcesOf(scene.meshes.filter((each) => each.material === subjects[0].material)))
                    layer.addMesh(mesh, new BABYLON.Color3(0, 0.3, 0.3));
            },
        },
        edges: {
            setUp: ({ meshes }) =>
                meshes.forEach((mesh) =>
                    Object.assign(mesh.enableEdgesRendering(), { edgesWidth: 25, edgesColor: new BABYLON.Color4(1, 1, 0, 1) })
                ),
        },
        "edges shared with instances": {
            setUp: ({ meshes }) =>
                sourcesOf(meshes).forEach((mesh) =>
                    Object.assign(mesh.enableEdgesRendering(), { edgesWidth: 25, edgesShareWithInstances: true })
                ),
        },
        "Babylon's colour overlay": {
            isLayered: true,
            setUp: ({ meshes }) => sourcesOf(meshes).forEach((mesh) => (mesh.renderOverlay = true)),
        },
        "instanced buffers": {
            setUp({ meshes }) {
                const tint = (name) =>
                    name === "subject 0" ? [1, 0.3, 0.3, 1] : name === "bystander" ? [0.6, 0.6, 0.6, 1] : [0.3, 0.3, 1, 1];
                for (const source of sourcesOf(meshes)) {
                    if (source.hasThinInstances)
                        source.thinInstanceSetBuffer("color", new Float32Array([...tint("subject 0"), ...tint("")]), 4);
                    if (!source.hasInstances) continue;
                    source.registerInstancedBuffer("instanceColor", 4);
                    for (const mesh of [source, ...source.instances])
                        mesh.instancedBuffers.instanceColor = new BABYLON.Color4(...tint(mesh.name));
                }
            },
        },
        "motion blur": {
            setUp: ({ scene, camera }) =>
                new BABYLON.MotionBlurPostProcess("blur", scene, 1, camera, undefined, undefined, false, 0, false, true),
        },
        "ambient occlusion from the pre-pass": {
            isLayered: true,
            setUp: (set) => ambientOcclusion(set, { totalStrength: 0.2 }),
        },
        "motion blur from the pre-pass": {
            setUp: ({ scene, camera }) => new BABYLON.MotionBlurPostProcess("blur", scene, 1, camera),
        },
        "a rendering pipeline": {
            isLayered: true,
            setUp: ({ scene, camera }) => new BABYLON.DefaultRenderingPipeline("pipeline", true, scene, [camera]),
        },
        "a clip plane": {
            setUp: ({ scene }) => (scene.clipPlane = BABYLON.Plane.FromPositionAndNormal(v(0, 0, 1.9), v(0, 0, 1))),
        },
        fog: { setUp: ({ scene }) => Object.assign(scene, { fogMode: 2, fogDensity: 0.06 }) },
        "a render target that chooses by a predicate": {
            setUp(set) {
                set.texture = new BABYLON.RenderTargetTexture("texture", SIZE, set.scene);
                set.texture.renderListPredicate = (mesh) => set.meshes.includes(mesh);
                set.scene.customRenderTargets.push(set.texture);
            },
            read: (set) => set.read(set.texture),
        },
        "a render target with a custom list": {
            setUp(set) {
                set.texture = new BABYLON.RenderTargetTexture("texture", SIZE, set.scene);
                set.texture.getCustomRenderList = () => set.meshes;
                set.scene.customRenderTargets.push(set.texture);
            },
            read: (set) => set.read(set.texture),
        },
        "a selection octree": { setUp: ({ scene }) => scene.createOrUpdateSelectionOctree(2, 2) },
        "an app that disables what it did not make": {
            setUp({ scene }) {
                const isOwn = ({ name }) => /^(subject|source|bystander|ground|wall)/.test(name);
                scene.onBeforeRenderObservable.add(() => scene.meshes.forEach((mesh) => isOwn(mesh) || mesh.setEnabled(false)));
            },
        },
        "scene.pick": {
            isAllOrNothing: true,
            // Babylon's picker knows no rendering groups, so the twin asks for the later group first.
            read: ({ scene, hasKit }) =>
                pickGrid((points) =>
                    points.map(({ x, y }) => {
                        const top = scene.pick(x, y, (mesh) => !hasKit && mesh.renderingGroupId === 1 && mesh.isVisible);
                        const { pickedMesh, thinInstanceIndex } = top.hit ? top : scene.pick(x, y);
                        return [pickedMesh, thinInstanceIndex];
                    })
                ),
        },
        GPUPicker: {
            isAllOrNothing: true,
            async read({ scene, drawFrame }) {
                const picker = new BABYLON.GPUPicker();
                // Babylon numbers a source before its instances, whether it is drawn or not.
                for (const source of scene.meshes.filter(({ name }) => name === "source"))
                    Object.assign(source, { isVisible: true }).position.y = -50;
                picker.setPickingList(scene.meshes.filter((mesh) => mesh.isVisible));
                const timer = setInterval(drawFrame, 5);
                const grid = await pickGrid(async (points) => {
                    const { meshes, thinInstanceIndexes } = await picker.multiPickAsync(points);
                    return meshes.map((mesh, index) => [mesh, thinInstanceIndexes?.[index]]);
                });
                clearInterval(timer);
                picker.dispose();
                return grid;
            },
        },
        "frozen active meshes": {
            settled({ scene, material }) {
                // Frozen under the last frame's id, Babylon draws each instance twice, and two blended halves are not a half.
                if (material.needAlphaBlending()) scene.incrementRenderId();
                return new Promise((resolve) => scene.freezeActiveMeshes(false, resolve));
            },
        },
        "the intermediate performance priority": {
            settled: ({ scene }) => Object.assign(scene, { performancePriority: 1, autoClear: true }),
        },
        "the aggressive performance priority": {
            settled: ({ scene }) => Object.assign(scene, { performancePriority: 2, autoClear: true }),
        },
        "a frame graph": {
            async setUp({ scene, camera }) {
                const graph = new BABYLON.FrameGraph(scene);
                const clear = Object.assign(new BABYLON.FrameGraphClearTextureTask("clear", graph), {
                    clearDepth: true,
                    color: scene.clearColor,
                    targetTexture: BABYLON.backbufferColorTextureHandle,
                    depthTexture: BABYLON.backbufferDepthStencilTextureHandle,
                });
                graph.addTask(clear);
                const inputs = {
                    camera,
                    targetTexture: clear.outputTexture,
                    depthTexture: clear.outputDepthTexture,
                    objectList: { meshes: scene.meshes, particleSystems: [] },
                };
                graph.addTask(Object.assign(new BABYLON.FrameGraphObjectRendererTask("objects", graph, scene), inputs));
                scene.frameGraph = graph;
                await graph.buildAsync(false);
            },
        },
    };

    /** @param role "kit", or the twin with its subjects "shown" or "hidden" */
    async function draw({ webgpu, parallel, behavior, node, material, setting, feature, when }, role) {
        const { options, startsAt = 0 } = settings[setting];
        const { setUp, settled, read } = features[feature];
        const hasKit = role === "kit";
        const set = {
            ...(await lab({ webgpu, parallel, width: SIZE, height: SIZE })),
            hasKit,
            isOverlay: options.overlay,
            turn: hasKit && !behaviors[behavior].isTurned ? 0 : TURN,
            turnAt: behaviors[behavior].turnAt,
        };
        const { scene, camera } = set;
        const standAt = (further) => {
            camera.position = v(...EYE).add(
                v(...EYE)
                    .subtract(v(...LOOK_AT))
                    .normalize()
                    .scale(further)
            );
            camera.setTarget(v(...LOOK_AT));
        };
        camera.maxZ = 30;
        await behaviors[behavior].prepare?.(set, { material, feature });
        set.material = materials[material](set);
        const hosts = new Map();
        set.add = (host, more) => (hosts.set(host, more), host);
        const attach = async () => {
            if (!hasKit) return;
            for (const [host, more] of hosts) host.addBehavior(behaviors[behavior].make({ ...options, ...more }, host, set));
            await Promise.all([...hosts.keys()].map((host) => host.behaviors[0].whenReadyAsync?.()));
            behaviors[behavior].start?.(set);
        };
        set.subjects = nodes[node](set);
        for (const subject of behaviors[behavior].hasVertexAlpha ? set.subjects : [])
            Object.assign(subject, { hasVertexAlpha: true }).setVerticesData("color", Array(16).fill(1));
        set.bystander ??= plane(set, "bystander", BYSTANDER, TURN);
        set.meshes = [...set.subjects, set.bystander];
        set.ground = Object.assign(BABYLON.MeshBuilder.CreateGround("ground", { width: 16, height: 12 }, scene), {
            material: set.flat("white"),
        });
        set.ground.material.emissiveColor.setAll(0.15);
        if (options.overlay) {
            const wall = Object.assign(plane({ scene, material: set.flat("blue") }, "wall", v(2, 2, 0), TURN), {
                scaling: v(1.2, 1.1, 1),
            });
            wall.material.emissiveColor.b = 0.5;
            if (!hasKit) for (const source of sourcesOf(set.subjects)) source.renderingGroupId = 1;
            scene.setRenderingAutoClearDepthStencil(1, true, true, false);
        }
        // Text is in the frame alone, so in any other picture the subjects are the meshes that carry it.
        const isTextSubject = behaviors[behavior].isText && !read;
        if (role === "hidden" && !isTextSubject) for (const subject of set.subjects) subject.isVisible = false;

        standAt(startsAt);
        const turnOn = async () => {
            await setUp?.(set);
            if (!settled) return;
            await set.loop();
            await settled(set);
        };
        const [first, second] = when === "before" ? [turnOn, attach] : [attach, turnOn];
        await first();
        // A frozen material keeps the shader that it is first drawn with.
        if (hasKit || material === "frozen") await set.loop(2);
        await second();
        let frame = await set.loop();
        if (startsAt) {
            standAt(0);
            frame = await set.loop();
        }
        if (role === "shown" && isTextSubject) paintSquares(frame, camera);
        return read ? read(set) : frame;
    }

    /** Means over blocks of pixels, which a dithered picture shares with a blended one. */
    function blockMeans({ bytes, width, height }, side) {
        const means = new Float64Array((width / side) * (height / side) * 3);
        for (let y = 0; y < height; y++) {
            for (let x = 0; x < width; x++) {
                const block = Math.floor(y / side) * (width / side) + Math.floor(x / side);
                for (let channel = 0; channel < 3; channel++)
                    means[block * 3 + channel] += bytes[(y * width + x) * 4 + channel] / side ** 2;
            }
        }
        return means;
    }

    /**
     * @returns `subject`, the pixels that the subjects change in the twin; and for a whole or absent subject `different`,
     * the pixels by which the kit's picture differs, or for a faded or approximate one `share` and the worst block's `error`
     */
    async function compare(row) {
        // Shaders outlive their scenes, so that each is compiled once for all the rows.
        BABYLON.Effect.PersistentMode = true;
        const [kit, shown, hidden] = [await draw(row, "kit"), await draw(row, "shown"), await draw(row, "hidden")];
        const share = behaviors[row.behavior].isText && features[row.feature].read ? 1 : settings[row.setting].shows;
        const shows = features[row.feature].isAllOrNothing ? Math.ceil(share) : share;
        const [{ isLayered }, { isApproximate }] = [features[row.feature], behaviors[row.behavior]];
        const result = { shows, isLayered: isLayered || isApproximate, subject: shown.compare(hidden).different };
        twins.last = [kit, shown, hidden];
        if (shows === 0 || (shows === 1 && !isApproximate))
            return { ...result, different: kit.compare(shows ? shown : hidden).different };

        const [got, full, none] = [kit, shown, hidden].map((each) => blockMeans(each, 8));
        let [along, length, error] = [0, 0, 0];
        got.forEach((value, at) => {
            along += (value - none[at]) * (full[at] - none[at]);
            length += (full[at] - none[at]) ** 2;
            error = Math.max(error, Math.abs(value - (shows * full[at] + (1 - shows) * none[at])));
        });
        return { ...result, share: along / length, error };
    }

    return {
        compare,
        // Babylon draws a frozen material black under a depth pre-pass.
        isPossible: ({ behavior, node, material, setting, feature }) =>
            !behaviors[behavior].isNotFor?.test(`${node} ${material} ${setting} ${feature}`) &&
            (material !== "frozen" || feature !== "a depth pre-pass"),
        names: {
            behavior: Object.keys(behaviors),
            when: ["before", "after"],
            node: Object.keys(nodes),
            material: Object.keys(materials),
            setting: Object.keys(settings),
            feature: Object.keys(features),
        },
    };
})();
