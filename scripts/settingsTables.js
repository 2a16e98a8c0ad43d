// The reference part of docs/settings.md, from the behaviours' own tables and help.

export const HEADING = "## Reference";

function show(value) {
    if (typeof value === "string" || Array.isArray(value)) return JSON.stringify(value);
    if (value?.asArray) return `(${value.asArray().join(", ")})`;
    return { [Math.PI]: "π", [Math.PI / 2]: "π/2", [Math.PI / 8]: "π/8" }[value] ?? String(value);
}

function rangeOf({ min, max, positive, integer }) {
    const whole = integer ? "whole, " : "";
    if (min === undefined) return "any number";
    return max === undefined ? `${whole}${positive ? "above" : "from"} ${min}` : `${whole}${min} to ${show(max)}`;
}

function valuesOf(setting) {
    const { kind } = setting;
    if (kind === "number") return rangeOf(setting);
    if (kind === "choice") return setting.choices.map((choice) => `\`"${choice}"\``).join(", ");
    if (kind === "place") return setting.isNodeOnly ? "node" : "node or point";
    return { offset: "`Vector2`", color: "colour", custom: setting.takes }[kind] ?? kind;
}

/** A row that an earlier behaviour has in the same words is only named. */
export function referenceOf(definitions) {
    const firstOwners = new Map();
    const sections = definitions.map(({ Behavior: { _schema: schema }, hints }) => {
        const title = `${schema.title}Behavior`;
        const rows = [];
        const namesByOwner = new Map();
        for (const name of schema.names) {
            const cells = [
                `\`${name}\``,
                `\`${show(schema.defaults[name])}\``,
                valuesOf(schema.settings[name]),
                hints[name].help,
            ];
            const row = `| ${cells.join(" | ")} |`;
            const owner = firstOwners.get(row);
            if (owner) namesByOwner.set(owner, [...(namesByOwner.get(owner) ?? []), cells[0]]);
            else rows.push(row);
            if (!owner) firstOwners.set(row, title);
        }
        const table = ["| Setting | Default | Values | Meaning |", "| - | - | - | - |", ...rows].join("\n");
        const shared = [...namesByOwner].map(
            ([owner, names]) => `As for [\`${owner}\`](#${owner.toLowerCase()}): ${names.join(", ")}.`
        );
        return [`### ${title}`, table, ...shared].join("\n\n");
    });
    return [HEADING, "`npm run docs` writes this part from the behaviours' own tables.", ...sections].join("\n\n") + "\n";
}
