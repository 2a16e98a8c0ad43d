// What `npm start` serves.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { createServer } from "node:net";
import { expect, test } from "@jest/globals";
import { root } from "../support/chromium.js";

async function freePort() {
    const server = createServer().listen(0, "localhost");
    await once(server, "listening");
    const { port } = server.address();
    await once(server.close(), "close");
    return port;
}

async function textAt(port, path, headers) {
    const [response] = await once(get({ host: "localhost", port, path, headers }), "response");
    return (await response.toArray()).join("");
}

test("it serves the playground, and the UMD file to a script tag on another site", async () => {
    const port = await freePort();
    const server = spawn(process.execPath, ["node_modules/webpack/bin/webpack.js", "serve", "--port", port], { cwd: root });
    try {
        let log = "";
        server.stderr.on("data", (text) => (log += text));
        await new Promise((resolve, reject) => {
            server.stdout.on("data", (text) => /umd.* compiled/.test((log += text)) && resolve());
            server.on("exit", () => reject(new Error(log)));
        });
        expect(await textAt(port, "/")).toContain("Billboard Kit playground");
        const umd = await textAt(port, "/umd/billboardKit.js", { "Sec-Fetch-Mode": "no-cors", "Sec-Fetch-Site": "cross-site" });
        expect([umd.includes("BillboardKit"), umd.includes("webpack-dev-server")]).toEqual([true, false]);
    } finally {
        server.kill("SIGKILL");
    }
}, 300_000);
