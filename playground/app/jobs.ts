// The page does one job at a time, and the status box has its progress, its warnings or its error.
import { Logger } from "@babylonjs/core";
import { ShowStatus } from "./page.js";

const MOST_WARNINGS_SHOWN = 3;
/** A warning of the kit: a behaviour's title, its node's name, and what is wrong. */
const KIT_WARNING = /^((?:Billboard|Beam|Label|TextLabel|LabelSet|Impostor|Sprite|Trail) on ".*?"): (.*)$/s;

let queue = Promise.resolve();

/** @param job may give a note, which is shown above its warnings */
export function Run(doing: string, failure: string, job: () => Promise<string | void>): void {
    queue = queue.then(async () => {
        ShowStatus(doing, "info", NaN);
        const warnings: string[] = [];
        const { Warn } = Logger;
        Logger.Warn = (message, limit) => {
            warnings.push(String(message));
            Warn(message, limit);
        };
        try {
            const note = await job();
            const lines = Summarize(warnings);
            ShowStatus([...(note ? [note] : []), ...lines].join("\n"), lines.length > 0 ? "warning" : "info");
        } catch (error) {
            ShowStatus(`${failure}: ${MessageOf(error)}`, "error");
        } finally {
            Logger.Warn = Warn;
        }
    });
}

export function MessageOf(error: unknown): string {
    return error instanceof Error ? error.message : String(error);
}

/** The kit's warnings, each once, with the number of nodes that it is about. The console has all of them, and Babylon's. */
function Summarize(warnings: string[]): string[] {
    const subjectsByCause = new Map<string, string[]>();
    for (const warning of warnings) {
        const [, subject, cause] = KIT_WARNING.exec(warning) ?? [];
        if (!cause) continue;
        const subjects = subjectsByCause.get(cause) ?? [];
        subjects.push(subject);
        subjectsByCause.set(cause, subjects);
    }
    const lines = [...subjectsByCause].map(([cause, subjects]) =>
        subjects.length === 1 ? `${subjects[0]}: ${cause}` : `${subjects[0]} and ${subjects.length - 1} more: ${cause}`
    );
    if (lines.length <= MOST_WARNINGS_SHOWN) return lines;
    return [...lines.slice(0, MOST_WARNINGS_SHOWN), `…and ${lines.length - MOST_WARNINGS_SHOWN} more in the console.`];
}
