// Sheets for the examples, painted in code, as the files that Aseprite would export.

type Dab = (colour: string, x: number, y: number, width?: number, height?: number) => void;

interface Tag {
    name: string;
    milliseconds: number;
    frames: ((dab: Dab) => void)[];
}

async function exportSheet(name: string, width: number, height: number, tags: Tag[]): Promise<File[]> {
    const all = tags.flatMap((tag) => tag.frames.map((paint, step) => ({ tag, step, paint })));
    const canvas = new OffscreenCanvas(width * all.length, height);
    const pen = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
    const frames = all.map(({ tag, step, paint }, index) => {
        paint((fillStyle, x, y, w = 1, h = 1) => Object.assign(pen, { fillStyle }).fillRect(index * width + x, y, w, h));
        return {
            filename: `${tag.name} ${step}`,
            frame: { x: index * width, y: 0, w: width, h: height },
            duration: tag.milliseconds,
        };
    });
    const frameTags = tags.map((tag) => {
        const from = all.findIndex((frame) => frame.tag === tag);
        return { name: tag.name, from, to: from + tag.frames.length - 1, direction: "forward" };
    });
    const data = JSON.stringify({ frames, meta: { image: `${name}.png`, frameTags } });
    return [new File([data], `${name}.json`), new File([await canvas.convertToBlob()], `${name}.png`)];
}

const [SKIN, BOOTS, INK, BELT] = ["#f4c79a", "#4a3222", "#241a2b", "#e9c046"];

function poseOf(coat: string, hair: string, hat?: string) {
    /** @param stride -1 to 1 @param sink pixels by which the body dips */
    return (side: string, stride: number, sink: number) => (dab: Dab) => {
        if (side === "side") {
            dab(INK, 7 - 2 * stride, 18, 2, 5);
            dab(BOOTS, 7 - 2 * stride, 22, 3, 2);
            dab(INK, 7 + 2 * stride, 18, 2, 5);
            dab(BOOTS, 7 + 2 * stride, 22, 3, 2);
            dab(coat, 5, 11 + sink, 6, 8);
            dab(BELT, 5, 16 + sink, 6);
            dab("#00000038", 7 - stride, 12 + sink, 2, 4);
            dab(SKIN, 7 - 2 * stride, 16 + sink, 2, 2);
            dab(SKIN, 5, 4 + sink, 7, 7);
            dab(SKIN, 12, 8 + sink);
            dab(hair, 4, 3 + sink, 8, 3);
            dab(hair, 4, 6 + sink, 4, 4);
            dab(INK, 10, 7 + sink, 1, 2);
        } else {
            for (const [x, lift] of [
                [5, Math.max(stride, 0)],
                [9, Math.max(-stride, 0)],
            ]) {
                dab(INK, x, 18, 2, 5 - 2 * lift);
                dab(BOOTS, x - Number(x < 8), 22 - 2 * lift, 3, 2);
                dab(coat, x < 8 ? 2 : 12, 12 + sink, 2, 3 + lift);
                dab(SKIN, x < 8 ? 2 : 12, 15 + sink + lift, 2, 2);
            }
            dab(coat, 4, 11 + sink, 8, 8);
            dab(BELT, 4, 16 + sink, 8);
            dab(side === "down" ? SKIN : hair, 4, 4 + sink, 8, 7);
            dab(hair, 4, 3 + sink, 8, 3);
            for (const x of [3, 12]) dab(hair, x, 4 + sink, 1, 5);
            if (side === "down") for (const x of [6, 9]) dab(INK, x, 7 + sink, 1, 2);
            else dab("#7a5230", 6, 12 + sink, 4, 4);
        }
        if (!hat) return;
        dab(hat, 2, 3 + sink, 12, 2);
        dab(hat, 5, sink, 6, 3);
    };
}

/** A person of 16 × 24 pixels, who idles and walks "down", "up" and to the "side". */
export function person(coat: string, hair: string, hat?: string): Promise<File[]> {
    const pose = poseOf(coat, hair, hat);
    const tags = ["down", "side", "up"].flatMap((side) => [
        { name: `idle ${side}`, milliseconds: 600, frames: [pose(side, 0, 0), pose(side, 0, 1)] },
        { name: `walk ${side}`, milliseconds: 130, frames: [1, 0, -1, 0].map((stride) => pose(side, stride, Math.abs(stride))) },
    ]);
    return exportSheet("person", 16, 24, tags);
}

/** The same person in a roomy canvas, who also attacks and dies. */
export function fighter(coat: string, hair: string): Promise<File[]> {
    const pose = poseOf(coat, hair);
    return fighterSheet("fighter", (side, stride, sink, reach) => (dab) => {
        if (reach > 0 && side === "up") dab("#e8eef5", 12, 12 - reach, 2, reach);
        pose(side, stride, sink)(dab);
        if (reach > 0 && side === "side") dab("#e8eef5", 10, 15, reach, 2);
        if (reach > 0 && side === "down") dab("#e8eef5", 2, 14, 2, Math.min(reach, 10));
    });
}

/** A helmet and a breastplate, with the clips of `fighter`. */
export function armour(): Promise<File[]> {
    return fighterSheet("armour", (side, _stride, sink) => (dab) => {
        const [left, width] = side === "side" ? [5, 6] : [4, 8];
        dab("#b9c4d6", 3, 2 + sink, side === "side" ? 9 : 10, 4);
        dab("#e9c046", 7, sink, 2, 2);
        dab("#8e9bb3", left, 11 + sink, width, 5);
        dab("#dfe6f2", left + 1, 12 + sink, 2, 2);
    });
}

function fighterSheet(name: string, pose: (side: string, stride: number, sink: number, reach: number) => (dab: Dab) => void) {
    const inCanvas = (paint: (dab: Dab) => void) => (dab: Dab) =>
        paint((colour, x, y, width, height) => dab(colour, x + 8, y + 4, width, height));
    // The body folds down to the ground.
    const fallen = (share: number) => (dab: Dab) =>
        pose(
            "down",
            0,
            0,
            0
        )((colour, x, y, width, height = 1) =>
            dab(colour, x, 24 - Math.ceil(share * (24 - y)), width, Math.ceil(share * height))
        );
    const tags = ["down", "side", "up"].flatMap((side) => [
        { name: `idle ${side}`, milliseconds: 600, frames: [pose(side, 0, 0, 0), pose(side, 0, 1, 0)] },
        {
            name: `walk ${side}`,
            milliseconds: 130,
            frames: [1, 0, -1, 0].map((stride) => pose(side, stride, Math.abs(stride), 0)),
        },
        { name: `attack ${side}`, milliseconds: 110, frames: [pose(side, -1, 0, 3), pose(side, 1, 1, 13), pose(side, 0, 0, 7)] },
    ]);
    tags.push({ name: "die", milliseconds: 140, frames: [0.8, 0.5, 0.25].map(fallen) });
    return exportSheet(
        name,
        32,
        32,
        tags.map((tag) => ({ ...tag, frames: tag.frames.map(inCanvas) }))
    );
}

export function flame(): Promise<File[]> {
    const flicker = (lean: number, height: number) => (dab: Dab) => {
        dab("#f0561d", 1, 6, 6, 5);
        dab("#f0561d", 2 + lean, 6 - height, 4, height);
        dab("#f0561d", 3 + 2 * lean, 4 - height, 2, 2);
        dab("#ffb52e", 2, 9 - height, 4, 3 + height);
        dab("#fff6c2", 3, 8, 2, 3);
    };
    return exportSheet("flame", 8, 12, [
        { name: "burn", milliseconds: 110, frames: [flicker(0, 4), flicker(1, 3), flicker(0, 2), flicker(-1, 3)] },
    ]);
}

export function oak(): Promise<File[]> {
    const sway = (lean: number) => (dab: Dab) => {
        const disc = (colour: string, x: number, y: number, radius: number) => {
            for (let row = -radius; row < radius; row++) {
                const half = Math.round(Math.sqrt(radius ** 2 - (row + 0.5) ** 2));
                dab(colour, x - half, y + row, 2 * half);
            }
        };
        dab("#5d3f28", 21, 34, 6, 22);
        dab("#5d3f28", 19, 54, 10, 2);
        for (const [x, y, radius] of [
            [13, 28, 11],
            [35, 28, 11],
            [24, 16, 14],
        ]) {
            disc("#2c6b3f", x, y, radius);
            disc("#3f8f4a", x - 1 + lean, y - 2, radius - 3);
            disc("#66b257", x - 3 + lean, y - 4, radius - 7);
        }
    };
    return exportSheet("oak", 48, 56, [{ name: "sway", milliseconds: 700, frames: [sway(0), sway(1)] }]);
}
