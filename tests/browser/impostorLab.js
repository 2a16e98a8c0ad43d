// Runs in the page, after lab.js: models to bake, and measurements of an impostor against its mesh.
function coloured(scene, shading, colour, more = {}) {
    const tint = new BABYLON.Color3(...colour);
    return shading === "pbr"
        ? Object.assign(
              new BABYLON.PBRMaterial("paint", scene),
              { albedoColor: tint.toLinearSpace(), metallic: 0, roughness: 0.7 },
              more
          )
        : Object.assign(
              new BABYLON.StandardMaterial("paint", scene),
              { diffuseColor: tint, specularColor: new BABYLON.Color3(0.1, 0.1, 0.1) },
              more
          );
}

/** Each stands on the origin, about 2 high, and is a hierarchy. */
const MODELS = {
    /** It has no symmetry, so that any flip shows. */
    solid(scene, shading) {
        const { CreateBox, CreateSphere, CreateCylinder } = BABYLON.MeshBuilder;
        const root = new BABYLON.TransformNode("solid", scene);
        const add = (mesh, colour, at) =>
            Object.assign(mesh, { parent: root, position: v(...at), material: coloured(scene, shading, colour) });
        add(CreateBox("base", { width: 1.3, height: 0.8, depth: 0.9 }, scene), [0.8, 0.3, 0.2], [0, 0.4, 0]).rotation.y = 0.4;
        add(CreateSphere("head", { diameter: 1.1, segments: 16 }, scene), [0.3, 0.5, 0.9], [0.3, 1.2, 0.1]);
        add(
            CreateCylinder("post", { height: 1.3, diameterTop: 0.2, diameterBottom: 0.6 }, scene),
            [0.9, 0.8, 0.3],
            [-0.5, 1.3, -0.2]
        );
        return root;
    },

    /** A thin trunk, and nine arching, two-sided fronds, whose leaflets are cut out of a texture with mip levels. */
    palm(scene, shading) {
        const root = new BABYLON.TransformNode("palm", scene);
        const trunk = BABYLON.MeshBuilder.CreateCylinder("trunk", { height: 1.7, diameter: 0.12 }, scene);
        Object.assign(trunk, { parent: root, position: v(0, 0.85, 0), material: coloured(scene, shading, [0.5, 0.35, 0.2]) });
        const isLeaf = (along, across) =>
            across < 3 || (across < 62 * Math.sin((Math.PI * along) / 256) && (along - across / 2 + 32) % 16 < 9);
        const texels = Array.from({ length: 256 * 128 }, (_, at) =>
            isLeaf(at % 256, Math.abs((at >> 8) - 63.5)) ? [90, 190, 70, 255] : [0, 0, 0, 0]
        );
        const texture = Object.assign(BABYLON.RawTexture.CreateRGBATexture(new Uint8Array(texels.flat()), 256, 128, scene), {
            hasAlpha: true,
        });
        const cutOut =
            shading === "pbr" ? { albedoTexture: texture, transparencyMode: 1, alphaCutOff: 0.2 } : { diffuseTexture: texture };
        const material = coloured(scene, shading, [1, 1, 1], { ...cutOut, backFaceCulling: false, twoSidedLighting: true });
        for (let index = 0; index < 9; index++) {
            const edge = (side) =>
                Array.from({ length: 7 }, (_, step) => v(step / 6, (0.12 + 0.04 * (index % 3)) * step - 0.035 * step ** 2, side));
            const frond = BABYLON.MeshBuilder.CreateRibbon("frond", { pathArray: [edge(-0.22), edge(0.22)] }, scene);
            Object.assign(frond, { parent: root, material, position: v(0, 1.7, 0), rotation: v(0, 0.7 * index, 0) });
        }
        return root;
    },

    /** A trunk, and a crown of cut-out, two-sided leaves: about 5,000 triangles. */
    tree(scene, shading, leaves = 2450, leafSize = 0.045) {
        const root = new BABYLON.TransformNode("tree", scene);
        const trunk = BABYLON.MeshBuilder.CreateCylinder(
            "trunk",
            { height: 1.3, diameterTop: 0.08, diameterBottom: 0.18 },
            scene
        );
        trunk.bakeTransformIntoVertices(BABYLON.Matrix.Translation(0, 0.65, 0));
        Object.assign(trunk, { parent: root, material: coloured(scene, shading, [0.5, 0.35, 0.2]) });

        const random = seeded(5);
        const direction = () => v(random() - 0.5, random() - 0.5, random() - 0.5).normalize();
        const data = Object.assign(new BABYLON.VertexData(), { positions: [], uvs: [], indices: [], normals: [] });
        for (let leaf = 0; leaf < leaves; leaf++) {
            const centre = direction()
                .scale(0.75 * Math.sqrt(random()))
                .add(v(0, 1.35, 0));
            const along = direction();
            const across = along.cross(direction()).normalize();
            for (const [x, y] of [
                [-1, -1],
                [1, -1],
                [1, 1],
                [-1, 1],
            ]) {
                data.positions.push(
                    ...centre
                        .add(along.scale(x * leafSize))
                        .add(across.scale(y * leafSize))
                        .asArray()
                );
                data.uvs.push((x + 1) / 2, (y + 1) / 2);
            }
            data.indices.push(...[0, 1, 2, 0, 2, 3].map((corner) => 4 * leaf + corner));
        }
        BABYLON.VertexData.ComputeNormals(data.positions, data.indices, data.normals);
        const crown = new BABYLON.Mesh("crown", scene, root);
        data.applyToMesh(crown);
        const texels = Array.from({ length: 256 }, (_, at) => [
            90,
            190,
            70,
            Math.hypot((at % 16) - 7.5, 1.6 * ((at >> 4) - 7.5)) < 8 ? 255 : 0,
        ]);
        const texture = Object.assign(BABYLON.RawTexture.CreateRGBATexture(new Uint8Array(texels.flat()), 16, 16, scene, false), {
            hasAlpha: true,
        });
        const cutOut = shading === "pbr" ? { albedoTexture: texture, transparencyMode: 1 } : { diffuseTexture: texture };
        crown.material = coloured(scene, shading, [1, 1, 1], { ...cutOut, backFaceCulling: false, twoSidedLighting: true });
        return root;
    },
};

/** A lab with lights, in which black is background only. */
async function litLab(options) {
    const set = await lab(options);
    new BABYLON.HemisphericLight("sky", v(0, 1, 0), set.scene).intensity = 0.4;
    set.scene.lights[0].groundColor.set(0.6, 0.6, 0.6);
    set.sun = new BABYLON.DirectionalLight("sun", v(-1, -1, 1), set.scene);
    set.camera.fov = 0.5;
    set.camera.minZ = 0.5;
    /** Looks at a point from a distance, at angles round and above it. */
    set.orbit = (turn, rise, distance, at = v(0, 1, 0)) => {
        set.camera.position = v(Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise))
            .scale(distance)
            .add(at);
        set.camera.setTarget(at);
    };
    set.frame = () => (set.drawFrame(), set.readFrame());
    /** The distance at which one view of an atlas is as large on screen as it is in texels. */
    set.switchDistance = ({ activeAtlas }) => {
        const { radius, layout, views, size } = activeAtlas._content.header;
        const room = size / (layout === "ring" ? Math.ceil(Math.sqrt(views)) : views);
        return (radius * set.canvas.height) / ((room - (room % 16)) * Math.tan(set.camera.fov / 2));
    };
    /** The pictures of the meshes and of the impostors. */
    set.both = async (behavior, draw = set.frame) => {
        const pictures = [];
        for (const enabled of [false, true]) {
            behavior.enabled = enabled;
            await behavior.whenReadyAsync();
            pictures.push(await draw());
        }
        return pictures;
    };
    return set;
}

const isLit = (red, green, blue) => red + green + blue > 0;

/** How two pictures agree on the pixels that `isMarked`: overlap, ratio of their numbers, and mean colour error (0 to 1) on those of both. */
function agreement(truth, picture, isMarked = isLit) {
    let [ofTruth, ofPicture, ofBoth, error] = [0, 0, 0, 0];
    for (let at = 0; at < truth.bytes.length; at += 4) {
        const [a, b] = [truth, picture].map(({ bytes }) => Number(isMarked(bytes[at], bytes[at + 1], bytes[at + 2])));
        [ofTruth, ofPicture, ofBoth] = [ofTruth + a, ofPicture + b, ofBoth + a * b];
        for (let channel = 0; a && b && channel < 3; channel++)
            error += Math.abs(truth.bytes[at + channel] - picture.bytes[at + channel]) / 765;
    }
    return {
        overlap: ofBoth / (ofTruth + ofPicture - ofBoth),
        coverage: ofPicture / ofTruth,
        colour: error / ofBoth,
        pixels: ofTruth,
    };
}

/** A texture of floats as a picture. */
async function pictureOf(texture, toByte) {
    const { width, height } = texture.getSize();
    return new Picture(Uint8ClampedArray.from(await texture.readPixels(), toByte), width, height);
}

/** The mean difference of two pictures, 0 to 1. */
const stepBetween = (a, b) => a.bytes.reduce((sum, byte, at) => sum + Math.abs(byte - b.bytes[at]), 0) / (255 * a.bytes.length);
const meanOf = (results, key) => results.reduce((sum, result) => sum + result[key], 0) / results.length;

/** Seeded views from above the horizon, or for a sphere from anywhere, or for a ring from near it. Each has its own sun. */
function randomViews(count, layout = "hemisphere") {
    const random = seeded(11);
    return Array.from({ length: count }, () => {
        const height = { hemisphere: random(), sphere: 2 * random() - 1, ring: 0.1 * random() }[layout];
        return {
            turn: 2 * Math.PI * random(),
            rise: Math.asin(0.99 * height),
            sun: v(random() - 0.5, -0.5, random() - 0.5).normalize(),
        };
    });
}

Object.assign(globalThis, { coloured, MODELS, litLab, agreement, pictureOf, stepBetween, meanOf, randomViews });
