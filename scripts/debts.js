// Lists what the kit relies on in Babylon beyond its public interface: private members, overrides and patterns in its shaders.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import ts from "typescript";
import { findPrivateMembers } from "../tests/support/privateMembers.js";
import { root } from "./versions.js";

const sources = readdirSync(join(root, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `src/${file.replaceAll(sep, "/")}`)
    .map((file) => ts.createSourceFile(file, readFileSync(join(root, file), "utf8"), ts.ScriptTarget.Latest, true));

/** The nodes at and below `node` that pass the test. */
function findAll(node, test, found = []) {
    if (test(node)) found.push(node);
    ts.forEachChild(node, (child) => void findAll(child, test, found));
    return found;
}

const isCallOf = (name) => (node) => ts.isCallExpression(node) && node.expression.getText() === name;

/** The strings and keys in an expression, and in the constants of its file that it names. */
function namesIn(expression) {
    const constantOf = ({ text }) =>
        findAll(expression.getSourceFile(), ts.isVariableDeclaration).find(({ name }) => name.getText() === text)?.initializer;
    if (ts.isStringLiteral(expression)) return [expression.text];
    if (ts.isObjectLiteralExpression(expression)) return expression.properties.flatMap(({ name }) => name?.getText() ?? []);
    if (ts.isIdentifier(expression)) return constantOf(expression) ? namesIn(constantOf(expression)) : [];
    const names = [];
    ts.forEachChild(expression, (child) => void names.push(...namesIn(child)));
    return names;
}

/** Members that an override set puts on an object, and those that are replaced for the length of one call. */
function overridesIn(source) {
    const classMembers = (call) =>
        findAll(call, (node) => ts.isClassElement(node) && ts.isClassLike(node.parent)).flatMap(
            ({ name }) => name?.getText() ?? []
        );
    return [
        ...findAll(source, isCallOf("DefineOverrides")).flatMap(classMembers),
        ...findAll(source, isCallOf("DefineWrapper")).flatMap((call) => namesIn(call.arguments[1])),
        ...findAll(source, isCallOf("DefinePropertyOverrides")).flatMap((call) => namesIn(call.arguments[1])),
        ...findAll(source, isCallOf("WithMembers")).flatMap((call) => namesIn(call.arguments[1])),
    ];
}

/** Each regular expression of a file that edits or reads shaders. */
function patternsIn(source) {
    if (
        !/\b(ShaderSource|ShaderPatch|Mismatch|effect\.defines)\b/.test(source.text) &&
        !source.fileName.includes("babylon/shaders/")
    )
        return [];
    const isConstructed = (node) => ts.isNewExpression(node) && node.expression.getText() === "RegExp";
    return findAll(source, (node) => ts.isRegularExpressionLiteral(node) || isConstructed(node)).map((node) =>
        node.getText().replace(/\s+/g, " ")
    );
}

/** @param uses each a name and its file */
function print(title, uses) {
    const filesByName = new Map();
    for (const [name, file] of uses) filesByName.set(name, new Set(filesByName.get(name)).add(file));
    console.log(`\n${title}: ${filesByName.size}\n`);
    for (const name of [...filesByName.keys()].sort()) console.log(`  ${name}  (${[...filesByName.get(name)].join(", ")})`);
}

const inEachFile = (find) => sources.flatMap((source) => find(source).map((name) => [name, source.fileName]));
print(
    "Private members",
    findPrivateMembers(root).map(({ name, file }) => [name, file])
);
print("Overridden members", inEachFile(overridesIn));
print("Patterns in shaders", inEachFile(patternsIn));
