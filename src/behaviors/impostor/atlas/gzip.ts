import type { Pace } from "./pace.js";

type Bytes = Uint8Array<ArrayBuffer>;

const NEW_LINE = 10;
/** A piece is packed or unpacked whole, and may grow a thousandfold. */
const PACKED_PIECE = 16_384;
const PLAIN_PIECE = 131_072;

export function IsGzip(file: Uint8Array): boolean {
    return file[0] === 0x1f && file[1] === 0x8b;
}

function StreamOf(arrays: readonly Uint8Array[], pieceSize: number, pace: Pace): ReadableStream<BufferSource> {
    const pieces = arrays.flatMap((array) =>
        Array.from({ length: Math.ceil(array.length / pieceSize) }, (_, index) =>
            array.subarray(index * pieceSize, (index + 1) * pieceSize)
        )
    );
    return new ReadableStream({
        async pull(stream) {
            await pace.breathe();
            const piece = pieces.shift();
            if (piece) stream.enqueue(piece as Bytes);
            else stream.close();
        },
    });
}

export async function Pack(arrays: readonly Uint8Array[], pace: Pace): Promise<Bytes> {
    const packed = StreamOf(arrays, PLAIN_PIECE, pace).pipeThrough(new CompressionStream("gzip"));
    try {
        return new Uint8Array(await new Response(packed).arrayBuffer());
    } finally {
        // A response hides why its stream was ended.
        pace.check();
    }
}

/** Reads a file piece by piece, and unpacks it if it is gzipped. */
export class Unpacker {
    private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
    private rest: Uint8Array = new Uint8Array(0);

    constructor(file: Bytes, pace: Pace) {
        const pieces = StreamOf([file], PACKED_PIECE, pace);
        const plain = IsGzip(file) ? pieces.pipeThrough(new DecompressionStream("gzip")) : pieces;
        this.reader = (plain as ReadableStream<Uint8Array>).getReader();
    }

    async line(mostBytes: number): Promise<string> {
        const bytes: number[] = [];
        while (bytes.length < mostBytes && (await this.hasMore())) {
            const [byte] = this.take(1);
            if (byte === NEW_LINE) break;
            bytes.push(byte);
        }
        return new TextDecoder().decode(new Uint8Array(bytes));
    }

    async bytes(count: number): Promise<Uint8Array> {
        const result = new Uint8Array(count);
        let filled = 0;
        while (filled < count) {
            if (!(await this.hasMore())) throw new Error("it is cut short: it holds less than its header says.");
            const piece = this.take(count - filled);
            result.set(piece, filled);
            filled += piece.length;
        }
        return result;
    }

    async hasMore(): Promise<boolean> {
        while (this.rest.length === 0) {
            const { value } = await this.reader.read().catch((cause: unknown) => {
                throw new Error("it is damaged or cut short: its compressed data does not unpack.", { cause });
            });
            if (!value) return false;
            this.rest = value;
        }
        return true;
    }

    close(): void {
        this.reader.cancel().catch(() => {});
    }

    private take(most: number): Uint8Array {
        const piece = this.rest.subarray(0, most);
        this.rest = this.rest.subarray(piece.length);
        return piece;
    }
}
