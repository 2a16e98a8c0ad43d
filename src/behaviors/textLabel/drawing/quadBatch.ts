import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { InstanceBuffer } from "../../../babylon/instanceBuffer.js";
import { WithRoom } from "../../label/layout/boxes.js";
import type { Screen } from "../../label/views/screen.js";
import type { PlacedLabel } from "../../label/views/placedLabel.js";
import { BAR_HEIGHT } from "../text/block.js";
import type { Picture } from "./atlas.js";
import type { LabelPictures } from "./pictures.js";

/** The attributes of a quad, of four numbers each. Lengths are device pixels, right and down from the view's top left. */
export const ATTRIBUTES = {
    /** X, Y, view depth and opacity. */
    corner: "labelCorner",
    /** The side along the picture's width, and that along its height. */
    sides: "labelSides",
    /** The picture's corner in the atlas, and its size, in texels. */
    texels: "labelTexels",
};
const QUAD_SIZE = 12;
/** Where draws are recorded and replayed, the count is rounded up to this, so that it seldom changes. */
const RECORDED_STEP = 256;
/** The CSS pixels of a bar's track that show round its full part. */
const BAR_RIM = 1;

const quad = { x: 0.5, y: 0.5, alongX: 0.5, alongY: 0.5, acrossX: 0.5, acrossY: 0.5, u: 0.5, width: 0.5, opacity: 0.5 };

/** The quads of one view's labels, for one draw. It holds their pictures in the atlas. */
export class QuadBatch {
    count = 0;
    private data = new Float32Array(0);
    private readonly pictures: Picture[] = [];
    private readonly buffer: InstanceBuffer;
    /** The number of quads on the GPU, or -1 if they have changed since. */
    private uploadedCount = -1;

    constructor(
        private readonly engine: AbstractEngine,
        private readonly screen: Screen
    ) {
        this.buffer = new InstanceBuffer(engine, QUAD_SIZE);
    }

    get drawnCount(): number {
        return this.engine.snapshotRendering ? Math.ceil(this.count / RECORDED_STEP) * RECORDED_STEP : this.count;
    }

    clear(): void {
        for (let index = 0; index < this.count; index++) this.pictures[index].holds--;
        this.count = 0;
        this.uploadedCount = -1;
    }

    /** @param density the texels that were asked for, for each device pixel */
    addLeader(placedLabel: PlacedLabel, { leader, look, scale }: LabelPictures, density: number): void {
        if (!leader || placedLabel.textOpacity === 0) return;
        const { ratioX, ratioY } = this.screen;
        const { x, y, width, height, anchorX, anchorY } = placedLabel;
        const toX = Math.min(Math.max(anchorX, x), x + width) - anchorX;
        const toY = Math.min(Math.max(anchorY, y), y + height) - anchorY;
        const length = Math.sqrt(toX * toX + toY * toY);
        // It starts under the edge of an icon.
        const start = (0.4 * look.rules.iconSize * placedLabel.scale) / length;
        if (!(start < 1)) return;
        const { artwork, room } = leader;
        const texel = scale / artwork.scale / density;
        const [normalX, normalY] = [(-toY / length) * texel, (toX / length) * texel];
        quad.x = (anchorX + toX * start) * ratioX - normalX * artwork.originY;
        quad.y = (anchorY + toY * start) * ratioY - normalY * artwork.originY;
        quad.alongX = toX * (1 - start) * ratioX;
        quad.alongY = toY * (1 - start) * ratioY;
        quad.acrossX = normalX * artwork.height;
        quad.acrossY = normalY * artwork.height;
        quad.u = room.x + artwork.width / 2;
        quad.width = 0;
        quad.opacity = placedLabel.textOpacity;
        this.push(leader, placedLabel);
    }

    /** @param bar how full the label's bar is, if it has one */
    addLabel(placedLabel: PlacedLabel, pictures: LabelPictures, density: number, bar: number): void {
        const { label, icon, barTrack, barFill, look } = pictures;
        const { ratioX } = this.screen;
        const { scale } = placedLabel;
        const ratio = (pictures.scale * scale) / density;
        const half = (look.rules.iconSize * scale) / 2;
        if (icon) {
            quad.x = placedLabel.anchorX - half;
            quad.y = placedLabel.anchorY - half;
            quad.opacity = 1;
            this.pushUpright(icon, placedLabel, ratio);
        }
        quad.opacity = placedLabel.textOpacity;
        if (quad.opacity === 0) return;
        if (label) {
            // A bar may be wider than its text.
            const indent = barTrack ? (placedLabel.width - label.artwork.shownWidth * scale) / 2 : 0;
            quad.x = placedLabel.x + Math.round(indent * ratioX) / ratioX;
            quad.y = placedLabel.y;
            this.pushUpright(label, placedLabel, ratio);
        }
        if (barTrack && barFill) this.addBar(placedLabel, barTrack, barFill, Math.max(bar, 0));
    }

    /** Uploads the quads if they have changed. */
    vertexBuffers(): Record<string, VertexBuffer> {
        const { buffer, drawnCount } = this;
        if (this.uploadedCount !== drawnCount || buffer.isEmpty) {
            this.data = WithRoom(this.data, drawnCount * QUAD_SIZE).fill(0, this.count * QUAD_SIZE, drawnCount * QUAD_SIZE);
            buffer.upload(this.data, drawnCount);
        }
        this.uploadedCount = drawnCount;
        return {
            ...buffer.as(ATTRIBUTES.corner, 0, 4),
            ...buffer.as(ATTRIBUTES.sides, 4, 4),
            ...buffer.as(ATTRIBUTES.texels, 8, 4),
        };
    }

    dispose(): void {
        this.clear();
        this.buffer.dispose();
    }

    /** A bar lies on whole device pixels from the label's corner, so it is as sharp as the text. */
    private addBar(placedLabel: PlacedLabel, track: Picture, fill: Picture, share: number): void {
        const { ratioX, ratioY } = this.screen;
        const { x, y, scale } = placedLabel;
        const width = Math.round(placedLabel.width * ratioX);
        const height = Math.round(BAR_HEIGHT * scale * ratioY);
        const top = y * ratioY + Math.round(placedLabel.height * ratioY) - height;
        const rim = Math.round(BAR_RIM * scale * ratioY);
        this.pushPatch(track, placedLabel, x * ratioX, top, width, height);
        this.pushPatch(fill, placedLabel, x * ratioX + rim, top + rim, share * (width - 2 * rim), height - 2 * rim);
    }

    /** Fills a rectangle of device pixels with the colour in the middle of a picture. */
    private pushPatch(picture: Picture, placedLabel: PlacedLabel, x: number, y: number, width: number, height: number): void {
        const { artwork, room } = picture;
        const at = this.count * QUAD_SIZE;
        this.push(picture, placedLabel);
        this.data.set([x, y], at);
        this.data.set([width, 0, 0, height, room.x + artwork.width / 2, room.y + artwork.height / 2, 0, 0], at + 4);
    }

    /** The quad's corner must be that of the picture's rectangle, in CSS pixels. */
    private pushUpright(picture: Picture, placedLabel: PlacedLabel, ratio: number): void {
        const { artwork, room } = picture;
        const texel = ratio / artwork.scale;
        quad.x = quad.x * this.screen.ratioX - artwork.originX * texel;
        quad.y = quad.y * this.screen.ratioY - artwork.originY * texel;
        // The outermost half texel is left out, so that filtering never reaches a neighbour.
        quad.x += texel / 2;
        quad.alongX = (artwork.width - 1) * texel;
        quad.alongY = 0;
        quad.acrossX = 0;
        quad.acrossY = artwork.height * texel;
        quad.u = room.x + 0.5;
        quad.width = artwork.width - 1;
        this.push(picture, placedLabel);
    }

    private push(picture: Picture, placedLabel: PlacedLabel): void {
        let at = this.count * QUAD_SIZE;
        const { height } = picture.artwork;
        const edge = 0.5 / height;
        this.data = WithRoom(this.data, at + QUAD_SIZE);
        const { data } = this;
        data[at++] = quad.x + quad.acrossX * edge;
        data[at++] = quad.y + quad.acrossY * edge;
        data[at++] = placedLabel.depth;
        data[at++] = placedLabel.opacity * placedLabel.rangeOpacity * quad.opacity;
        data[at++] = quad.alongX;
        data[at++] = quad.alongY;
        data[at++] = quad.acrossX * (1 - 2 * edge);
        data[at++] = quad.acrossY * (1 - 2 * edge);
        data[at++] = quad.u;
        data[at++] = picture.room.y + 0.5;
        data[at++] = quad.width;
        data[at] = height - 1;
        this.pictures[this.count++] = picture;
        picture.holds++;
    }
}
