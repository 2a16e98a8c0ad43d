// A behaviour is one folder, with one definition.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import * as kit from "babylonjs-billboard-kit";
import * as editor from "babylonjs-billboard-kit/editor";
import { BehaviorClasses, Definitions } from "../../src/behaviors/list.ts";
import { stage, warnings } from "../support/stage.js";

const source = fileURLToPath(new URL("../../src", import.meta.url));
const snippets = fileURLToPath(new URL("../../playground/snippets", import.meta.url));
const files = readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll(sep, "/"));
const codeOf = (file) => readFileSync(join(source, file), "utf8").replace(/\/\*[^]*?\*\/|(?<!:)\/\/.*/g, "");
/** The folders that build on a behaviour, and so may name it. */
const BUILT_ON = { billboard: ["labels", "sprites"], label: ["textLabels", "labelSets"], textLabel: ["labelSets"] };

test("the list has every folder that has a definition, and their classes", () => {
    const folders = readdirSync(source).filter((folder) => existsSync(join(source, folder, "definition.ts")));
    expect(Definitions.map(({ Behavior }) => `${Behavior._schema.type}s`).sort()).toEqual(folders.sort());
    expect(Definitions.map(({ Behavior }) => Behavior)).toEqual(BehaviorClasses);
});

describe.each(Definitions.map((definition) => [definition.Behavior._schema.title, definition]))(
    "%s",
    (title, { Behavior, hints }) => {
        const { type, names } = Behavior._schema;

        test("is named by at most five files outside its folder, and by none that serves all behaviours", () => {
            // "Billboard" is also the kit's word for any node that it turns, and every row of an editor has a "label".
            const word = { billboard: "\\bBillboard(Behavior|Definition|Options|Schema|Script|Settings)\\b", label: "Label" }[
                type
            ];
            const naming = new RegExp(`/${type}s/|"${type}"|${word ?? `(${title}|${type})(?!tings)`}`);
            const folders = [`${type}s`, ...(BUILT_ON[type] ?? [])];
            const outside = files.filter((file) => !folders.includes(file.split("/")[0]) && naming.test(codeOf(file)));
            expect(outside).toEqual(expect.arrayContaining(["index.ts", "editor.ts", "registry/behaviors.ts"]));
            expect(outside.length).toBeLessThanOrEqual(5);
            expect(outside.filter((file) => /^(persistence|behaviors|editing|inspector|settings|runtime)\//.test(file))).toEqual(
                []
            );
        });

        test("has help for each setting, an export, an Editor script and a Playground snippet", () => {
            expect(names.filter((name) => !hints[name]?.help)).toEqual([]);
            expect(kit[`${title}Behavior`]).toBe(Behavior);
            const script = new editor[`${title}Script`](stage().plane(null));
            script.onStart();
            expect(script.behavior).toBeInstanceOf(Behavior);
            const texts = readdirSync(snippets).map((file) => readFileSync(join(snippets, file), "utf8"));
            expect(texts.some((text) => text.includes(`new BillboardKit.${title}Behavior(`))).toBe(true);
        });

        test("has no member that cannot be read, on a node or off it", () => {
            const behavior = new Behavior();
            const members = [];
            for (let above = Behavior.prototype; above !== Object.prototype; above = Object.getPrototypeOf(above))
                members.push(...Object.getOwnPropertyNames(above));
            const missing = () => members.filter((member) => behavior[member] === undefined);
            expect([members, missing()]).toEqual([expect.arrayContaining(names), []]);
            const { scene, plane } = stage();
            const mesh = plane(null).addBehavior(behavior);
            scene.render();
            expect(missing()).toEqual([]);
            mesh.dispose();
            expect(missing()).toEqual([]);
        });
    }
);

test("a label's thinInstances is fixed, and says so when it is assigned", () => {
    const label = new kit.LabelBehavior();
    const assign = () => (label.thinInstances = "each");
    expect(assign).toThrow('Label: there is no setting "thinInstances"');

    const { scene, plane } = stage();
    const warned = warnings();
    plane(null).addBehavior(label);
    scene.onBeforeRenderObservable.add(assign);
    scene.render();
    expect([label.thinInstances, warned]).toEqual(["whole", [expect.stringContaining('no setting "thinInstances"')]]);
});
