// Reading artists' files.
import { createServer } from "node:http";
import { crc32 } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { CreateSprite, LoadSpriteSheetAsync } from "babylonjs-billboard-kit";
import { ReadAtlasJson } from "../../src/behaviors/sprite/reading/atlasJson.ts";
import { ReadAtlasXml } from "../../src/behaviors/sprite/reading/atlasXml.ts";
import { CutGrid } from "../../src/behaviors/sprite/reading/grid.ts";
import { ReadImageHeader } from "../../src/behaviors/sprite/reading/imageHeader.ts";
import { TrimFrames } from "../../src/behaviors/sprite/sheet/trimming.ts";
import { AtlasLayout, PivotsOf } from "../../src/behaviors/sprite/sheet/atlasCells.ts";
import { Pack } from "../../src/behaviors/sprite/sheet/packing.ts";
import { PaintAtlas } from "../../src/behaviors/sprite/sheet/painting.ts";
import { BuildClips } from "../../src/behaviors/sprite/clips/build.ts";
import {
    CLEAR,
    fileOf,
    FORMATS,
    jsonFile,
    noise,
    numbered,
    pack,
    picture,
    pixelOf,
    pngOf,
    sheetFiles,
    tags,
} from "../support/sheets.js";
import { stage } from "../support/stage.js";
import { runs } from "../support/tables.js";

const load = (source, options) => LoadSpriteSheetAsync(source, stage().scene, options);
const loose = (...names) => names.map((name, index) => fileOf(name, noise(4, 6, index)));

/** The frames of a clip at the middles of steps of a tenth of a second, for a character that is turned by `degrees` from the viewer. */
function play(sheet, clip, count, degrees = 0) {
    const mesh = CreateSprite("sprite", { sheet, clip });
    mesh.rotation.y = Math.PI + (degrees * Math.PI) / 180;
    const sprite = mesh.getBehaviorByName("Sprite");
    return numbered(count, (step) => {
        sprite.time = 0.05 + step / 10;
        return sprite.frame + (sprite.isMirrored ? " mirrored" : "");
    });
}
const around = (sheet, clip, count) => numbered(count, (side) => play(sheet, clip, 1, (360 * side) / count)[0]);

/** The corners of a sprite whose pixels are one unit. */
function boxOf(sheet, height) {
    const { minimum, maximum } = CreateSprite("sprite", { sheet, height }).getBoundingInfo();
    return [minimum.x, minimum.y, maximum.x, maximum.y];
}

/** What the atlas has at a place about a frame's pivot, at the middle of a pixel. */
function repack(data, page) {
    const bitmap = { ...page, pixels: new Uint32Array(Uint8Array.from(page.data).buffer) };
    const trimmedFrames = TrimFrames(data.frames, () => bitmap);
    const packing = Pack(trimmedFrames, 8192);
    const catalogue = BuildClips(data, { fps: 10, directions: false, clips: {} });
    const layout = new AtlasLayout(data.frames, PivotsOf(data.frames, null), trimmedFrames, packing, catalogue, null);
    const atlas = PaintAtlas(packing, () => bitmap);
    return (frame, x, y) => {
        const { left, bottom, width, height } = layout.box;
        const texel = layout.texelAt(2 * frame, (x - left) / width, (y - bottom) / height);
        return texel ? [...new Uint8Array(atlas.pixels.buffer, 4 * (texel.y * atlas.width + texel.x), 4)] : CLEAR;
    };
}

describe("frames", () => {
    const side = fc.integer({ min: 1, max: 9 });
    const margin = fc.nat(3);
    const frame = fc.record({
        size: fc.tuple(side, side),
        margins: fc.tuple(margin, margin, margin, margin),
        trim: fc.boolean(),
        rotate: fc.boolean(),
        padding: fc.nat(2),
    });

    test.each(Object.keys(FORMATS))(
        "that are trimmed, rotated and padded in the %s format are read back, and no other",
        (format) => {
            const property = fc.property(fc.array(frame, { minLength: 1, maxLength: 6 }), (given) => {
                const frames = given.map(({ size, margins, trim, rotate, padding }, index) => ({
                    ...{ name: `a&"${index}`, image: noise(...size, index, margins), trim, rotate },
                    padding: format === "xml" ? 0 : padding,
                }));
                const packed = pack(frames);
                const data = (format === "xml" ? ReadAtlasXml : ReadAtlasJson)(FORMATS[format](packed, {}, "page.png"));
                const read = repack(data, packed.page);
                expect(data.frames.map(({ name }) => name)).toEqual(frames.map(({ name }) => name));
                frames.forEach(({ image }, index) => {
                    const wider = (colourAt) =>
                        picture(image.width + 16, image.height + 16, (x, y) => colourAt(x - 8, y - 8)).data;
                    const seen = wider((x, y) => read(index, x + 0.5 - image.width / 2, image.height - y - 0.5));
                    expect(seen.equals(wider((x, y) => pixelOf(image, x, y)))).toBe(true);
                });
            });
            fc.assert(property, { seed: 21, numRuns: runs(25) });
        }
    );

    test("that were packed as polygons leave out what lies in their rectangle", () => {
        const red = [255, 0, 0, 255];
        const page = picture(4, 4, () => red);
        const polygon = {
            frame: { x: 0, y: 0, w: 4, h: 4 },
            verticesUV: [
                [0, 0],
                [3.9, 0],
                [0, 3.9],
            ],
            triangles: [[0, 1, 2]],
        };
        const read = repack(ReadAtlasJson(JSON.stringify({ frames: { corner: polygon } })), page);
        expect([read(0, -1.5, 3.5), read(0, 0.5, 3.5), read(0, 0.5, 1.5), read(0, 1.5, 0.5)]).toEqual([red, red, CLEAR, CLEAR]);
    });

    test("keep the file's order, and all of those with one name", async () => {
        const sheet = await load(sheetFiles(["10", "2", "x", "x"], { format: "hash" }));
        expect(sheet.frameNames).toEqual(["10", "2", "x", "x (2)"]);
    });

    test("are cut from a lone picture by its slices, but not by its hit boxes", async () => {
        const slice = (name, x, w) => ({ name, keys: [{ frame: 0, bounds: { x, y: 0, w, h: 6 } }] });
        const namesWith = async (...slices) => (await load(sheetFiles(["strip"], { meta: { slices } }))).frameNames;
        expect(await namesWith(slice("happy", 0, 2), slice("sad", 2, 2))).toEqual(["happy", "sad"]);
        expect(await namesWith(slice("body", 0, 4), slice("head", 1, 2))).toEqual(["strip"]);
    });
});

describe("the box", () => {
    const frames = (more) => [
        { name: "wide", image: noise(10, 4, 1), ...more },
        { name: "tall", image: noise(2, 4, 2, [1, 3, 1, 1]), trim: true, ...more },
    ];
    const slices = [{ name: "feet", keys: [{ frame: 0, bounds: { x: 1, y: 1, w: 2, h: 2 }, pivot: { x: 1, y: 2 } }] }];

    test.each([
        ["stands on its bottom centre", frames(), {}, {}, [-5, 0, 5, 8]],
        ["ignores a packer's blanket pivot", frames({ pivot: { x: 0.5, y: 0.5 } }), {}, {}, [-5, 0, 5, 8]],
        ["takes the file's anchor", frames({ anchor: { x: 0, y: 0.75 } }), {}, {}, [0, -2, 10, 6]],
        ["takes a slice's pivot", frames(), { slices }, {}, [-2, -5, 8, 3]],
        [
            "takes the pivot option before the file's",
            frames({ pivot: { x: 0, y: 0 } }),
            {},
            { pivot: { x: 1, y: 0.5 } },
            [-10, -4, 0, 4],
        ],
    ])("%s", async (_, given, meta, options, corners) => {
        expect(boxOf(await load(sheetFiles(given, { meta }), options), 8)).toBeNear(corners);
    });

    test("has room for a side that is shown mirrored", async () => {
        const sides = ["front", "back", "right"].map((name) => ({ name, pivot: { x: 0.25, y: 1 } }));
        expect(boxOf(await load(sheetFiles(sides)), 6)).toBeNear([-3, 0, 3, 6]);
    });

    test("takes a pivot of XML from a clip's first frame", async () => {
        const frame = (name, more = "") => `<SubTexture name='${name}' x='0' y='0' width='4' height='6' ${more}/>`;
        const xml = `<TextureAtlas>${frame("run0", "pivotX='1' pivotY='5'")}${frame("run1")}</TextureAtlas>`;
        expect(boxOf(await load(fileOf("run.xml", xml)), 6)).toBeNear([-1, -1, 3, 5]);
    });

    test("takes Doom's feet from a grAb chunk, or from a list of offsets", async () => {
        const png = pngOf(noise(4, 6, 0));
        const chunk = Buffer.from("\0\0\0\x08grAb\0\0\0\x01\0\0\0\x05\0\0\0\0", "latin1");
        chunk.writeUInt32BE(crc32(chunk.subarray(4, 16)), 16);
        const grabbed = fileOf("BAR1A0.png", Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]));
        expect(boxOf(await load(grabbed), 6)).toBeNear([-1, -1, 3, 5]);
        const listed = [fileOf("bar1a0.png", png), fileOf("offsets.txt", "; feet\r\nBAR1A0\t3\t4\r\n")];
        expect(boxOf(await load(listed), 6)).toBeNear([-3, -2, 1, 4]);
    });
});

describe("Aseprite's tags", () => {
    const usual = (...numbers) => numbers.map((number) => `hero ${number}.aseprite`);
    const playTag = async (names, meta, clip, count) =>
        play(await load(sheetFiles(names, { meta, format: "hash" })), clip, count).map((name) =>
            name.replace(/hero |\.aseprite/g, "")
        );

    test.each([
        [{}, "1 2 3 1 2 3 1 2"],
        [{ direction: "reverse" }, "3 2 1 3 2 1 3 2"],
        [{ direction: "pingpong" }, "1 2 3 2 1 2 3 2"],
        [{ direction: "PingPong_Reverse" }, "3 2 1 2 3 2 1 2"],
        [{ repeat: "2" }, "1 2 3 1 2 3 3 3"],
        [{ direction: "pingpong", repeat: "1" }, "1 2 3 3 3 3 3 3"],
        [{ direction: "pingpong", repeat: "3" }, "1 2 3 2 1 2 3 3"],
        [{ direction: "pingpong_reverse", repeat: "2" }, "3 2 1 2 3 3 3 3"],
    ])("play %j as %s", async (more, expected) => {
        expect((await playTag(usual(0, 1, 2, 3, 4), tags(["go", 1, 3, more]), "go", 8)).join(" ")).toBe(expected);
    });

    test("keep each frame's duration", async () => {
        const frames = [100, 300, 200].map((duration, index) => ({ name: `f${index}`, duration }));
        expect(play(await load(sheetFiles(frames), { fps: 60 }), null, 7)).toEqual(["f0", "f1", "f1", "f1", "f2", "f2", "f0"]);
    });

    const two = tags(["idle", 0, 1], ["run", 2, 4]);
    const split = [...numbered(2, (n) => `hero #idle ${n}.aseprite`), ...numbered(3, (n) => `hero #run ${n}.aseprite`)];
    const layer = (name) => numbered(5, (n) => `hero (${name}) ${n}.aseprite`);
    const documents = [...numbered(2, (n) => `bat ${n}.aseprite`), ...usual(0, 1, 2)];
    test.each([
        ["--ignore-empty", usual(0, 2, 3, 4), two, "run", ["2", "3", "4"]],
        ["--split-tags", split, tags(["idle", 1, 2], ["run", 2, 4]), "run", ["#run 0", "#run 1", "#run 2"]],
        ["--split-layers", [...layer("body"), ...layer("hat")], two, "hero (hat) run", ["(hat) 2", "(hat) 3", "(hat) 4"]],
        ["--tag", usual(0, 1, 2), tags(["run", 2, 4]), "run", ["0", "1", "2"]],
        ["several documents", documents, tags(["fly", 0, 1], ["run", 0, 2]), "run", ["0", "1", "2"]],
        ["names that count from 1", ["f1", "f2", "f3", "f4", "f5"], two, "run", ["f3", "f4", "f5"]],
    ])("find their frames after %s", async (_, names, meta, clip, expected) => {
        expect(await playTag(names, meta, clip, 3)).toEqual(expected);
    });

    test.each(["hero %.aseprite", "f%"])("find their frames in a hash of %s whose keys a tool has sorted", async (form) => {
        const nameOf = (number) => form.replace("%", number);
        const sheet = await load(sheetFiles(numbered(12, nameOf).sort(), { format: "hash", meta: tags(["run", 8, 11]) }));
        expect(play(sheet, "run", 4)).toEqual([8, 9, 10, 11].map(nameOf));
    });

    test("name the export option where the frames cannot be told", async () => {
        await expect(playTag(["a", "b", "c"], two, "run", 1)).rejects.toThrow(
            /"hero.json": tag "run" ends at frame 4.*--ignore-empty/
        );
        await expect(playTag(documents, tags(["run", 0, 1]), "run", 1)).rejects.toThrow(/several documents.*--split-tags/);
    });

    test("may share a name", async () => {
        const sheet = await load(sheetFiles(["a", "b"], { meta: tags(["fall", 0, 0], ["fall", 1, 1]) }));
        expect([sheet.clipNames, play(sheet, "fall (2)", 1)]).toEqual([["fall", "fall (2)"], ["b"]]);
        expect(sheet.notes).toEqual([expect.stringContaining('play it as "fall (2)"')]);
    });
});

describe("clips", () => {
    test("are frames that differ by a trailing number, in numeric order", async () => {
        const sheet = await load(loose("run10.png", "run2.png", "Run1.png", "logo.png", "jump (1).png", "jump (2).png"), {
            fps: 5,
        });
        expect(sheet.clipNames).toEqual(["run", "jump"]);
        expect(play(sheet, null, 6)).toEqual(["Run1.png", "Run1.png", "run2.png", "run2.png", "run10.png", "run10.png"]);
        expect(play(sheet, "logo", 1)).toEqual(["logo.png"]);
    });

    test.each([
        ["Walk", ["WalkDown", "WalkLeft", "WalkUp", "WalkRight"]],
        ["WALK", ["WALKSOUTH", "WALKWEST", "WALKNORTH", "WALKEAST"]],
        ["misa-walk", ["misa-front-walk.000", "misa-left-walk.000", "misa-back-walk.000", "misa-right-walk.000"]],
        ["walk", ["s", "SW", "W", "NW", "N", "NE", "E", "SE"].map((point) => `walk_${point}`)],
        ["go", ["down", "down_left", "left", "UpLeft", "up", "right-up", "right", "southeast"].map((words) => `${words} go.png`)],
        ["ship", "s ssw sw wsw w wnw nw nnw n nne ne ene e ese se sse".split(" ").map((point) => `ship/${point}`)],
    ])("%s has the directions of %j", async (clip, names) => {
        const sheet = await load(sheetFiles(names));
        expect([sheet.clipNames, around(sheet, clip, names.length)]).toEqual([[clip], names]);
    });

    test("are the folders of loose images, also after saving", async () => {
        const paths = ["idle", "walk/south", "walk/north", "walk/east"].flatMap((folder) =>
            numbered(2, (n) => `art/${folder}/${n}.png`)
        );
        const sheet = await load(loose(...paths));
        expect(sheet.clipNames).toEqual(["walk", "idle", "walk/south", "walk/north", "walk/east"]);
        expect(sheet.toJSON().data.source.map(({ name }) => name)).toEqual(paths);
    });

    test("mirror a missing side, and leave the original names playable", async () => {
        const names = ["down", "side", "up"].flatMap((side) => numbered(2, (n) => `run-${side}-${n}.png`));
        const sheet = await load(sheetFiles(names));
        expect(sheet.clipNames).toEqual(["run", "run-down", "run-side", "run-up"]);
        expect(around(sheet, "run", 4)).toEqual(["run-down-0.png", "run-side-0.png mirrored", "run-up-0.png", "run-side-0.png"]);
        expect(play(sheet, "run-up", 2, 90)).toEqual(["run-up-0.png", "run-up-1.png"]);
        expect((await load(sheetFiles(names), { directions: false })).clipNames).toEqual(["run-down", "run-side", "run-up"]);
    });

    test("need three directions, so a word that is only like one is left alone", async () => {
        const meta = tags(["NumbersDown", 0, 0], ["NumbersUp", 0, 0], ["back", 0, 0], ["Numbers", 0, 0]);
        expect((await load(sheetFiles(["a"], { meta }))).clipNames).toEqual(["NumbersDown", "NumbersUp", "back", "Numbers"]);
    });

    test("are read from Doom's names, but not from frame1 to frame8", async () => {
        const pose = (letter) =>
            ["1", `2${letter}8`, `3${letter}7`, `4${letter}6`, "5"].map((rest) => `TROO${letter}${rest}.png`);
        const files = loose(...pose("B"), ...pose("A"), "TROOC0.png");
        const sheet = await load(files, { clips: { walk: ["TROOB", "TROOA"] } });
        expect(sheet.clipNames).toEqual(["walk", "TROO", "TROOA", "TROOB", "TROOC"]);
        expect(around(sheet, "TROO", 8)).toEqual([
            ...pose("A"),
            ...pose("A")
                .slice(1, 4)
                .reverse()
                .map((name) => `${name} mirrored`),
        ]);
        expect(play(sheet, "TROO", 3, 90)).toEqual(["TROOA3A7.png", "TROOB3B7.png", "TROOC0.png"]);
        expect(play(sheet, "walk", 3, 270)).toEqual(["B3B7", "A3A7", "B3B7"].map((name) => `TROO${name}.png mirrored`));
        expect((await load(loose(...numbered(8, (n) => `frame${n + 1}.png`)))).clipNames).toEqual(["frame"]);
    });

    test("are the rows of a grid, or what the clips option says", async () => {
        const walk = { row: { front: 0, left: 1, right: 2, back: 3 }, columns: [0, 1, 2, 1], fps: 5 };
        const clips = { walk, fall: { row: 3, loop: false }, row1: { frames: { left: ["row0_2"] } } };
        const sheet = await load(fileOf("actor.png", noise(12, 24, 0)), { grid: { width: 4, height: 6 }, clips });
        expect(sheet.clipNames).toEqual(["walk", "fall", "row1", "row0", "row2", "row3"]);
        expect(around(sheet, "walk", 4)).toEqual(["row0_0", "row1_0", "row3_0", "row2_0"]);
        expect(
            play(sheet, "walk", 9, 90)
                .map((name) => name.at(-1))
                .join("")
        ).toBe("001122110");
        expect(play(sheet, "fall", 4)).toEqual(["row3_0", "row3_1", "row3_2", "row3_2"]);
        expect([90, 270].map((degrees) => play(sheet, "row1", 1, degrees)[0])).toEqual(["row0_2", "row0_2 mirrored"]);
    });

    test("may run through several packs that name each other, found by their addresses", async () => {
        const packOf = (name, other, more) =>
            JSON.stringify({
                ...JSON.parse(FORMATS.hash(pack([{ name, image: noise(2, 2, 0) }]), { related_multi_packs: [other] })),
                ...more,
            });
        const files = {
            "/art/a b.json": packOf("one", "b.json", { animations: { go: ["two", "one"] } }),
            "/art/b.json": packOf("two", "a b.json"),
        };
        const server = createServer(({ url }, response) => {
            const text = files[decodeURI(url.split("?")[0])];
            response.writeHead(text ? 200 : 404).end(text);
        });
        await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
        const origin = `http://127.0.0.1:${server.address().port}`;
        try {
            const sheet = await load(`${origin}/art\\a b.json?v=2`);
            expect(play(sheet, "go", 2)).toEqual(["two", "one"]);
            await expect(load(`${origin}/none.json`)).rejects.toThrow(
                `Sprite sheet "${origin}/none.json": the server answered 404.`
            );
        } finally {
            server.closeAllConnections();
            server.close();
        }
    });
});

describe("a file as people save it", () => {
    const utf16 = (text) => Buffer.from(text, "utf16le");
    const forms = {
        "with a byte-order mark": (text) => `\ufeff${text}`,
        "in UTF-16": (text) => utf16(`\ufeff${text}`),
        "in UTF-16 with no mark": utf16,
        "in big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
        "in Windows' code page": (text) => Buffer.from(text, "latin1"),
        "with Windows' line ends": (text) => `\r\n${text.replaceAll("\n", "\r\n")}`,
        "with keys in capitals": (text) =>
            text.replace(/"(?:frames?|meta|sourceSize|x|w)":|SubTexture|frameWidth/g, (key) => key.toUpperCase()),
    };

    describe.each(["hash", "xml"])("in the %s format", (format) => {
        test.each(Object.keys(forms))("%s gives the same sheet", async (form) => {
            const image = format === "xml" ? "C:\\Art\\PAGE.PNG" : "..\\art\\Page.PNG";
            const [data, page] = sheetFiles(["épée1", "épée2"], { format, image });
            const files = [
                fileOf("other.png", noise(1, 1, 0)),
                fileOf("page.png", await page.arrayBuffer()),
                fileOf("LICENSE", "Free."),
            ];
            const sheet = await load([...files, fileOf(data.name.toUpperCase(), forms[form](await data.text()))]);
            expect([sheet.frameNames, sheet.clipNames, boxOf(sheet, 6)]).toEqual([["épée1", "épée2"], ["épée"], [-2, 0, 2, 6]]);
        });
    });
});

describe("a bad file", () => {
    const rectangle = (more) => ({ frame: { x: 0, y: 0, w: 4, h: 6, ...more } });
    const sheetOf = (frames, more) => jsonFile("bad.json", { frames, ...more });
    const vast = Buffer.from(pngOf(noise(1, 1, 0)));
    vast.writeUInt32BE(100_000, 16);

    test.each([
        ["is empty", fileOf("bad.json", ""), "it is empty"],
        ["is cut short", fileOf("bad.json", '{ "frames": [{'), "its JSON is damaged or cut short"],
        ["is XML that is cut short", fileOf("bad.xml", '<TextureAtlas><SubTexture name="a"/>'), "its XML is cut short"],
        ["is other JSON", jsonFile("bad.json", { asset: {} }), "it is JSON, but no sprite sheet"],
        ["is a web page", fileOf("bad.json", "<!DOCTYPE html><html></html>"), "it is a web page"],
        ["is an Aseprite document", fileOf("bad.aseprite", Buffer.from([9, 1, 0, 0, 0xe0, 0xa5])), "Export Sprite Sheet"],
        ["is something else", fileOf("bad.zip", "PK\x03\x04"), "it is neither an image nor"],
        ["has no frames", sheetOf([]), "it has no frames"],
        ["has a size that is no number", sheetOf({ a: rectangle({ w: "wide" }) }), 'w of frame "a" "wide" is not a number'],
        [
            "has a frame outside its stated size",
            sheetOf({ a: rectangle({ x: 5 }) }, { meta: { size: { w: 8, h: 8 } } }),
            'frame "a" reaches (9, 6)',
        ],
        [
            "has a frame outside its image",
            [sheetOf({ a: rectangle() }), fileOf("a.png", noise(4, 5, 0))],
            'outside its image "a.png", which is 4 × 5',
        ],
        [
            "names a frame that it lacks",
            sheetOf({ a: rectangle() }, { animations: { go: ["b"] } }),
            'animation "go" has a frame "b"',
        ],
        ["has too many frames", sheetOf(numbered(20_001, () => ({}))), "20001 frames, and the limit is 20000"],
        ["is a vast image", fileOf("bad.png", vast), "it is 100000 × 1, and the limit is 16384"],
        ["is too large", fileOf("bad.json", new Uint8Array(65 * 2 ** 20)), "it has 65 MB, and the limit is 64"],
    ])("that %s gets an error with its name and the cause", async (_, source, cause) => {
        const error = await load(source).catch((thrown) => thrown);
        expect(error.message).toMatch(/^Sprite sheet "bad\.\w+": /);
        expect(error.message).toContain(cause);
    });

    test.each([
        [{ pixelart: true }, 'there is no option "pixelart"'],
        [{ fps: 0 }, "fps 0 is not a number"],
        [{ pivot: [0, 1] }, "pivot [0, 1] is not a place"],
        [{ grid: 64 }, "it is 4 × 6, and a cell of the grid 64 × 64"],
        [{ clips: { go: ["b"] } }, 'clips["go"] names "b", which is not there; its frames are "a.png"'],
        [{ clips: { go: { frames: { up: ["a"] } } } }, 'the direction "up"; use front, frontLeft'],
    ])("option %j is named", async (options, cause) => {
        await expect(load(loose("a.png"), options)).rejects.toThrow(cause);
    });

    test.each(["hash", "xml"])(
        "in the %s format opens, or gets an error of the kit's, wherever it is damaged",
        async (format) => {
            const meta = {
                ...tags(["go", 0, 1, { repeat: "2" }]),
                slices: [{ keys: [{ bounds: { x: 0, y: 0, w: 1, h: 1 }, pivot: { x: 0, y: 1 } }] }],
            };
            const frames = numbered(2, (n) => ({
                name: `hero ${n}.ase`,
                image: noise(3, 3, n, [1, 1, 0, 0]),
                trim: true,
                duration: 100,
            }));
            const [data, image] = sheetFiles(frames, { format, meta });
            const tokens = (await data.text()).split(/("[^"]*"|\d+)/);
            const { scene } = stage();
            const junk = fc.constantFrom(
                "",
                "null",
                "-1",
                "1e9",
                "0",
                "[]",
                "{}",
                '""',
                '"x"',
                "true",
                "0.5",
                '"__proto__"',
                "<",
                '"NaN"'
            );
            const property = fc.asyncProperty(
                fc.array(fc.tuple(fc.nat(tokens.length - 1), junk), { minLength: 1, maxLength: 3 }),
                async (edits) => {
                    const text = Object.assign([...tokens], Object.fromEntries(edits.map(([at, by]) => [at | 1, by]))).join("");
                    const result = await LoadSpriteSheetAsync([fileOf(data.name, text), image], scene).catch((error) => error);
                    if (result instanceof Error) {
                        expect(result.message).toMatch(/^Sprite sheet "hero\.\w+": /);
                        expect(result.cause).not.toBeInstanceOf(TypeError);
                        expect(result.cause).not.toBeInstanceOf(RangeError);
                        return;
                    }
                    const mesh = CreateSprite("sprite", { sheet: result });
                    expect(mesh.getVerticesData("position").every(Number.isFinite)).toBe(true);
                    expect(result.frameNames).toContain(mesh.getBehaviorByName("Sprite").frame);
                    mesh.dispose();
                    result.dispose();
                }
            );
            await fc.assert(property, { seed: 21, numRuns: runs(300) });
        }
    );
});

describe("a sheet is never misread in silence", () => {
    test("a grid has its margin and spacing, and tells of a key that it does not know", async () => {
        const image = [fileOf("tiles.png", noise(2 * 3 + 4 * 8 + 3 * 2, 2 * 3 + 2 * 6 + 2, 1))];
        const sheet = await load(image, { grid: { width: 8, height: 6, margin: 3, spacing: 2 } });
        expect([sheet.frameNames.length, sheet.notes]).toEqual([8, []]);
        const cells = CutGrid({}, { width: 44, height: 20 }, { width: 8, height: 6, margin: 3, spacing: 2 }, []);
        expect(cells[1][3].trimmedFrame).toEqual({ x: 33, y: 11, width: 8, height: 6 });
        const { notes } = await load(image, { grid: { width: 11, height: 10, padding: 2 } });
        expect(notes).toEqual([`The grid's "padding" is ignored; use width, height, margin, spacing.`]);
    });

    test.each([
        [
            "walk_left with walk_right",
            ["walk_left_0", "walk_left_1", "walk_right_0", "walk_right_1"],
            "walk",
            ["walk_left_0.png", "walk_right_0.png"],
        ],
        [
            "side_left",
            ["front", "back", "side_left"].flatMap((side) => [`run_${side}_0`, `run_${side}_1`]),
            "run",
            ["run_side_left_0.png", "run_side_left_0.png mirrored"],
        ],
    ])("%s is a clip, after those that there were", async (_, names, clip, profiles) => {
        const sheet = await load(loose(...names.map((name) => `${name}.png`)));
        expect([sheet.clipNames[0], sheet.clipNames.at(-1)]).toEqual([names[0].slice(0, -2), clip]);
        expect([90, 270].map((degrees) => play(sheet, clip, 1, degrees)[0])).toEqual(profiles);
    });

    test("a guessed clip takes no name that plays, and is not what a sprite starts with", async () => {
        const sheet = await load(loose("arrow.png", "arrow_left.png", "arrow_right.png", "flag_left.png", "flag_right.png"));
        expect([sheet.clipNames, play(sheet, "arrow", 1, 90), play(sheet, null, 1, 90)]).toEqual([
            ["flag"],
            ["arrow.png"],
            ["arrow.png"],
        ]);
        expect(sheet.notes).toEqual([expect.stringContaining('Its clips, such as "flag", are guessed')]);
    });

    test("Doom's deaths are clips, also beside a pose that lacks a side and a frame that is not Doom's", async () => {
        const death = [..."MNOPQRSTU"].map((pose) => `POSS${pose}0.png`);
        for (const others of [["POSSA1.png", "POSSA5.png"], ["POSSA1.png"], ["POSSA1.png", "POSSA5.png", "title.png"]])
            expect(play(await load(loose(...others, ...death)), "POSSM-U", 9)).toEqual(death);
        expect((await load(loose("POSSA1.png", ...death))).notes[0]).toMatch(/"POSSA".*lack a front or a back/);
    });

    test("frames that name their own tag and layer are clips", async () => {
        const frames = ["body", "hat"].flatMap((layer) =>
            ["a", "b"].map((name) => ({ name: `${name} of ${layer}`, tag: "wave", layer }))
        );
        const sheet = await load(sheetFiles(frames));
        expect([sheet.clipNames, play(sheet, "hat wave", 2)]).toEqual([
            ["body wave", "hat wave"],
            ["a of hat", "b of hat"],
        ]);
    });

    test("frames that make no clip say so", async () => {
        expect((await load(loose("sword.png", "shield.png"))).notes).toEqual([
            expect.stringMatching(/^No clip was found among its 2 frames/),
        ]);
    });

    test("an image is known to be animated by its blocks", () => {
        const picture = [0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x2c, 0x2c, 0];
        const gif = (count) => [
            ...Buffer.from("GIF89a"),
            1,
            0,
            1,
            0,
            0x80,
            0,
            0,
            0x2c,
            0x2c,
            0x2c,
            0,
            0,
            0,
            ...numbered(count, () => [0x21, 0xf9, 4, 0, 9, 0, 0, 0, ...picture]).flat(),
            0x3b,
        ];
        const webp = (flags) => [...Buffer.from("RIFF....WEBPVP8X...."), flags, 0, 0, 0];
        expect(
            [gif(1), gif(132), webp(0x10), webp(0x12)].map((bytes) => ReadImageHeader(Uint8Array.from(bytes)).isAnimated)
        ).toEqual([false, true, false, true]);
    });

    const ASEPRITE = Buffer.from([0x7b, 1, 0, 0, 0xe0, 0xa5, 1, 0, 16, 0]);
    const POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n";
    test.each([
        ["hero.aseprite", ASEPRITE, "an Aseprite document; use File, Export Sprite Sheet"],
        [
            "hero.atlas",
            "\nhero.png\nsize: 64,64\nformat: RGBA8888\nwalk\n  rotate: false\n",
            "a libGDX or Spine atlas; export it",
        ],
        [
            "hero.plist",
            '<?xml version="1.0"?>\n<!DOCTYPE plist PUBLIC "">\n<plist><dict/></plist>',
            "a Cocos2d property list; export it",
        ],
        ["hero.tscn", "[gd_scene load_steps=2 format=3]\n", "a Godot scene or resource; load the image"],
        ["hero.png", POINTER, "a Git LFS pointer, and not the file itself; run git lfs pull"],
        ["hero.json", '// By a packer\n{ "frames": {} }', "JSON after a comment, which JSON does not allow; remove the comment"],
    ])("%s is refused as what it is", async (name, content, message) => {
        await expect(load(fileOf(name, content))).rejects.toThrow(`Sprite sheet "${name}": it is ${message}`);
        const beside = await load([fileOf(name, content), ...loose("other.png")]).catch((error) => ({ notes: [error.message] }));
        expect(beside.notes.join()).toContain(message);
    });

    test("a figure that floats in a roomy canvas gets a note, and stands on its feet with that pivot", async () => {
        const frames = [
            { name: "jump", image: noise(6, 9, 1, [12, 2, 14, 21]), trim: true },
            {
                name: "idle",
                image: picture(32, 32, (x, y) => (x >= 8 && x < 14 && y >= 12 && y < 24 ? [9, 9, 9, 255] : CLEAR)),
                trim: true,
            },
        ];
        const files = sheetFiles(frames, { meta: tags(["jump", 0, 0], ["idle", 1, 1]) });
        expect((await load(files)).notes).toEqual([
            'The picture of "idle" floats 8 texels above its pivot. If it should stand, use pivot: "feet".',
        ]);
        const sheet = await load(files, { pivot: "feet" });
        expect([sheet.notes, boxOf(sheet, 22), sheet.pivot]).toEqual([[], [-3, 0, 7, 22], { x: 11 / 32, y: 0.75 }]);
        expect(sheet.toJSON().data.options).toEqual({ pivot: "feet" });
    });
});
