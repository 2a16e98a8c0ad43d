// Finds each private member of Babylon's that the source uses, by asking the compiler.
import { join, relative } from "node:path";
import ts from "typescript";

const PRIVATE = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;
const IN_BABYLON = /.*node_modules\/(@babylonjs\/.*?)(?:\.pure|\.types)?\.d\.ts$/;

/**
 * @param root a folder with a tsconfig.json
 * @returns each use's `name`, the `file` that it is in, and the `module` of Babylon's that declares it, if the compiler knows that
 */
export function findPrivateMembers(root) {
    const { fileNames, options } = ts.parseJsonConfigFileContent(
        ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile).config,
        ts.sys,
        root
    );
    const program = ts.createProgram(fileNames, options);
    const checker = program.getTypeChecker();

    /** Of the member that a name reads, or that it overrides. */
    const declarationsOf = (name) => {
        const { parent } = name;
        const inherited = ts.isClassLike(parent.parent ?? parent)
            ? (parent.parent.heritageClauses ?? []).flatMap(
                  ({ types }) => checker.getTypeAtLocation(types[0]).getProperty(name.text) ?? []
              )
            : [];
        return [...inherited, checker.getSymbolAtLocation(name)].flatMap((symbol) => symbol?.declarations ?? []);
    };
    const moduleOf = (declaration) => IN_BABYLON.exec(declaration.getSourceFile().fileName)?.[1];
    const isKitsOwn = (declaration) => !moduleOf(declaration) && /@internal/.test(declaration.getFullText());

    const candidates = [];
    const own = new Set();
    for (const source of fileNames.map((name) => program.getSourceFile(name))) {
        const visit = (node) => {
            ts.forEachChild(node, visit);
            if (!(ts.isIdentifier(node) || ts.isStringLiteral(node)) || !/^\w{2,}$/.test(node.text)) return;
            const declarations = declarationsOf(node);
            const babylons = declarations.find(moduleOf);
            const isPrivate =
                /^_[a-z][a-zA-Z]*$/.test(node.text) || (babylons && ts.getCombinedModifierFlags(babylons) & PRIVATE);
            if (!isPrivate) return;
            const isKits = declarations.some((each) => ts.isParameter(each) || ts.isClassElement(each) || isKitsOwn(each));
            if (!babylons && isKits) own.add(node.text);
            candidates.push({ name: node.text, file: relative(root, source.fileName), module: babylons && moduleOf(babylons) });
        };
        visit(source);
    }
    const known = new Set(candidates.filter(({ module }) => module).map(({ name }) => name));
    return candidates.filter(({ name, module }) => module || (!own.has(name) && !known.has(name)));
}
