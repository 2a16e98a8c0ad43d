/** Scripts that put no spaces between words, and may break between any two. */
const UNSPACED =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u3001-\u303f\uff01-\uff60]/u;
const EMOJI = /\p{Extended_Pictographic}/u;
/** A space that allows a break, a soft hyphen, Tibetan's syllable mark, or a dash. */
const BREAKS_AFTER = /[ \t\u2000-\u2006\u2008-\u200b\u3000\u00ad\u0f0b\p{Pd}]$/u;
const NEVER_STARTS_A_LINE = /^[\s\p{Pe}\p{Pf}.,;:!?%\u3001\u3002\u30fb\u30fc\uff01\uff0c\uff0e\uff1a\uff1b\uff1f]/u;
const NEVER_ENDS_A_LINE = /[\p{Ps}\p{Pi}\u00a0\u202f\u2011\u2060]$/u;
/** For browsers without `Intl.Segmenter`: a character with its marks and with whatever is joined to it. */
const GRAPHEME = /\p{RI}{2}|[^](?:\u200d[^]|[\p{M}\p{EMod}\u{e0020}-\u{e007f}])*/gu;

/** What sets the direction of a whole paragraph, and so must start each of its lines. */
const DIRECTION = /^[\u2066-\u2068\u202a\u202b]/;

const segmenters = new Map<string, Intl.Segmenter>();

/** The lines of a text, of which none is wider than `maxWidth` unless it is a single grapheme. */
export function Wrap(text: string, maxWidth: number, widthOf: (text: string) => number): string[] {
    const paragraphs = text.split(/\r\n?|\n/);
    if (maxWidth === Infinity) return paragraphs;
    const fits = (line: string) => widthOf(Finish(line)) <= maxWidth;
    return paragraphs.flatMap((paragraph) => (fits(paragraph) ? paragraph : Fill(paragraph, fits)));
}

function Fill(paragraph: string, fits: (line: string) => boolean): string[] {
    const lines = [""];
    const append = (piece: string) => {
        const last = lines.length - 1;
        if (lines[last] === "" || piece.trim() === "" || fits(lines[last] + piece)) lines[last] += piece;
        else lines.push(piece);
    };
    for (const word of WordsOf(paragraph)) {
        if (fits(word)) {
            append(word);
        } else {
            if (lines.at(-1) !== "") lines.push("");
            for (const grapheme of Segment(word, "grapheme")) append(grapheme);
        }
    }
    const direction = DIRECTION.exec(paragraph)?.[0] ?? "";
    return lines.map((line, index) => Finish(index > 0 ? direction + line : line));
}

/** A soft hyphen shows only where it ends a line. */
function Finish(line: string): string {
    return line.trimEnd().replace(/\u00ad$/, "-");
}

/** The stretches between the places at which a line may break. */
function WordsOf(paragraph: string): string[] {
    const words: string[] = [];
    let before = "";
    for (const segment of Segment(paragraph, "word").flatMap((each) => each.split(/(?<=\u00ad)/))) {
        if (words.length === 0 || MayBreak(before, segment, words[words.length - 1])) words.push(segment);
        else words[words.length - 1] += segment;
        before = segment;
    }
    return words;
}

function MayBreak(before: string, after: string, word: string): boolean {
    if (NEVER_STARTS_A_LINE.test(after) || NEVER_ENDS_A_LINE.test(before)) return false;
    // A dash that starts a word is a minus sign.
    if (BREAKS_AFTER.test(before)) return !/^\p{Pd}$/u.test(word);
    return UNSPACED.test(before + after) || (EMOJI.test(before) && EMOJI.test(after));
}

function Segment(text: string, granularity: "word" | "grapheme"): string[] {
    if (!Intl.Segmenter) return text.match(GRAPHEME) ?? [];
    const segmenter = segmenters.get(granularity) ?? new Intl.Segmenter(undefined, { granularity });
    segmenters.set(granularity, segmenter);
    return Array.from(segmenter.segment(text), ({ segment }) => segment);
}
