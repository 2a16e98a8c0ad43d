// Babylon keeps a shader's text from before its conditionals are resolved and from after it is rewritten for the device,
// and its UMD build does not export the step between. Patches must see only the branches in use, so this takes that step.

export type Defines = Map<string, string>;

/** The lines `#define NAME value` of an effect. */
export function ParseDefines(text: string): Defines {
    return new Map([...text.matchAll(/#define[ \t]+(\w+)[ \t]*([^\s;]*)/g)].map(([, name, value]) => [name, value]));
}

/** Comments may hold conditionals. The one that is spared tells WebGPU's GLSL compiler something. */
const COMMENT = /\/\/.*|\/\*(?! disable_uniformity_analysis)[^]*?\*\//g;

interface Conditional {
    /** Whether the lines of its current branch are kept. */
    isActive: boolean;
    /** Whether no later branch may be. */
    isDecided: boolean;
}

/** The code without its conditionals, and without the branches that the defines rule out. */
export function ResolveConditionals(code: string, given: Defines): string {
    const defines = new Map(given);
    const open: Conditional[] = [];
    const kept: string[] = [];
    for (const line of code
        .replace(COMMENT, "")
        .replace(/;[ \t]*#/g, ";\n#")
        .split("\n")) {
        const innermost = open.at(-1);
        const isActive = innermost?.isActive ?? true;
        const [, directive, rest = ""] = /^\s*#(ifdef|ifndef|if|elif|else|endif|define)\b(.*)/.exec(line) ?? [];
        const condition = rest.trim();
        if (directive?.startsWith("if")) {
            const holds = isActive && Holds(directive === "ifndef" ? `!${condition}` : condition, defines);
            open.push({ isActive: holds, isDecided: holds || !isActive });
        } else if (innermost && (directive === "elif" || directive === "else")) {
            innermost.isActive = !innermost.isDecided && (directive === "else" || Holds(condition, defines));
            innermost.isDecided ||= innermost.isActive;
        } else if (directive === "endif") {
            open.pop();
        } else if (isActive) {
            kept.push(line);
            if (directive === "define") ParseDefines(line).forEach((value, name) => defines.set(name, value));
        }
    }
    return kept.join("\n");
}

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
    "==": (left, right) => left === right,
    "!=": (left, right) => left !== right,
    ">=": (left, right) => left >= right,
    "<=": (left, right) => left <= right,
    ">": (left, right) => left > right,
    "<": (left, right) => left < right,
};

/** As in Babylon, a bare name asks whether it is defined, and a comparison with anything but a number is false. */
function Holds(condition: string, defines: Defines): boolean {
    const numberOf = (word: string) => parseInt(defines.get(word) ?? word);
    const holdsAlone = (term: string): boolean => {
        const [, left, operator, right] = /^(\w+)([=!<>]=|[<>])(.+)$/.exec(term) ?? [];
        if (operator) {
            const [leftNumber, rightNumber] = [numberOf(left), numberOf(right)];
            return !Number.isNaN(leftNumber + rightNumber) && COMPARISONS[operator](leftNumber, rightNumber);
        }
        return term.startsWith("!") ? !holdsAlone(term.slice(1)) : term === "true" || defines.has(term);
    };
    const holdsFlat = (flat: string) => flat.split("||").some((all) => all.split("&&").every(holdsAlone));

    const innermost = /\(([^()]*)\)/;
    // Babylon passes over a `!` or a misspelt `defined` before a bracket.
    let flat = condition.replace(/(?:!|\b\w+)\s*(?=\()|\bdefined\b|\s/g, "");
    // Some of Babylon's own conditions leave a bracket open.
    const unclosed = flat.split("(").length - flat.split(")").length;
    flat = unclosed > 0 ? flat + ")".repeat(unclosed) : "(".repeat(-unclosed) + flat;
    while (innermost.test(flat)) flat = flat.replace(innermost, (_, inner: string) => String(holdsFlat(inner)));
    return holdsFlat(flat);
}
