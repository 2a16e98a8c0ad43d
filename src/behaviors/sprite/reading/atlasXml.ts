import { Describe } from "../../../settings/check.js";
import { CheckFrameCount, type FrameData, type Page, type PixelPoint, type SheetData } from "./data.js";
import { SplitNumber } from "./names.js";
import { IsTrue, ReadLength, ReadName, ReadOffset } from "./values.js";

/** By their names in lower case. */
type Attributes = Partial<Record<string, string>>;

const ELEMENT = /<(TextureAtlas|SubTexture)\b((?:[^<>"']|"[^"<]*"|'[^'<]*'){0,2000})>/gi;
const ATTRIBUTE = /(?<![\w:.-])([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Attributes = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;

/** The XML of Starling, Sparrow and Kenney. It has two kinds of element, and Node has no `DOMParser`. */
export function ReadAtlasXml(given: string): SheetData {
    const text = given.replace(/<!--[^]*?(?:-->|$)/g, "");
    const elements = [...text.matchAll(ELEMENT)].map(([, tag, body]) => ({ tag: tag.toLowerCase(), body }));
    if (elements.at(0)?.tag !== "textureatlas") {
        const isPage = /<(?:!doctype html|html|head|body)\b/i.test(text);
        throw new Error(isPage ? "it is a web page; check its address." : "it is XML, but has no <TextureAtlas>.");
    }
    const [atlas, ...entries] = elements;
    if (!/<\/TextureAtlas\s*>/i.test(text) && !atlas.body.endsWith("/")) throw new Error("its XML is cut short.");
    if (entries.length !== (text.match(/<SubTexture\b/gi)?.length ?? 0)) throw new Error("its XML has a damaged <SubTexture>.");
    CheckFrameCount(entries.length);

    const page: Page = { image: AttributesOf(atlas.body).imagepath || null, size: null };
    const frames = entries.map(({ body }, index) => ReadFrame(AttributesOf(body), index, page));
    // A pivot may be on a clip's first frame only.
    const pivots = new Map<string, PixelPoint | null>();
    for (const frame of frames) {
        const { stem } = SplitNumber(frame.name);
        frame.pivot ??= pivots.get(stem) ?? null;
        pivots.set(stem, frame.pivot);
    }
    return { frames, clips: [], related: [], notes: [] };
}

function AttributesOf(body: string): Attributes {
    const pairs = [...body.matchAll(ATTRIBUTE)].map(([, name, double, single]) => [
        name.toLowerCase(),
        Unescape(double ?? single),
    ]);
    return Object.fromEntries(pairs) as Attributes;
}

function Unescape(text: string): string {
    return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (entity, name?: string, code?: string) => {
        const point = Number(`0${code}`);
        return name ? (ENTITIES[name] ?? entity) : String.fromCodePoint(Math.min(point, LAST_CODE_POINT));
    });
}

function ReadFrame(attributes: Attributes, index: number, page: Page): FrameData {
    const name = ReadName(attributes.name, `the name of SubTexture ${index}`);
    const of = (key: string) => `${key} of frame ${Describe(name)}`;
    const length = (key: string) => ReadLength(attributes[key.toLowerCase()], of(key));
    const offset = (key: string) => ReadOffset(attributes[key.toLowerCase()] ?? 0, of(key));

    const isRotated = IsTrue(attributes.rotated);
    // A frame's sizes are as it lies in the atlas.
    const [width, height] = isRotated ? [length("height"), length("width")] : [length("width"), length("height")];
    const whole = {
        x: -offset("frameX"),
        y: -offset("frameY"),
        width: (attributes.framewidth && length("frameWidth")) || width,
        height: (attributes.frameheight && length("frameHeight")) || height,
    };
    const hasPivot = attributes.pivotx !== undefined || attributes.pivoty !== undefined;
    const pivot = hasPivot ? { x: offset("pivotX"), y: offset("pivotY") } : null;
    return {
        name,
        page,
        trimmedFrame: { x: length("x"), y: length("y"), width, height },
        isRotated,
        whole,
        pivot,
        duration: null,
    };
}
