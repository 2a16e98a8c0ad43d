const { existsSync } = require("node:fs");
const { join, resolve, sep } = require("node:path");

const source = resolve(__dirname, "../../src") + sep;

/** The source imports "./file.js", as Node needs of the built package, and means "./file.ts". */
module.exports = (request, options) => {
    const typescript = join(options.basedir, request.replace(/\.js$/, ".ts"));
    return request.startsWith(".") && typescript.startsWith(source) && existsSync(typescript)
        ? typescript
        : options.defaultResolver(request, options);
};
