// The Code panel: a tab for each file of a new app that shows the scene.
import hljs from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import typescript from "highlight.js/lib/languages/typescript";
import xml from "highlight.js/lib/languages/xml";
import { Element } from "./page.js";
import { ProjectOf, SET_UP, type Program, type ProjectFile } from "./project.js";

hljs.registerLanguage("bash", bash);
hljs.registerLanguage("typescript", typescript);
hljs.registerLanguage("xml", xml);

/** Lists the program's files, and shows the scene's own. */
export async function ShowProgram(program: Program): Promise<void> {
    const files = await ProjectOf(program);
    const tabs = files.map((file) => {
        const tab = Object.assign(document.createElement("button"), { textContent: file.path });
        tab.addEventListener("click", () => {
            for (const other of tabs) other.ariaPressed = String(other === tab);
            ShowFile(file);
        });
        return tab;
    });
    Element("files").replaceChildren(...tabs);
    tabs[files.findIndex(({ path }) => path === program.path)].click();
}

function ShowFile({ path, text }: ProjectFile): void {
    const language = path === SET_UP ? "bash" : path.endsWith(".html") ? "xml" : "typescript";
    // The highlighter escapes the code, so the element's text is exactly the file's.
    Element("source").innerHTML = hljs.highlight(text, { language }).value;
    Element("source").scrollTop = 0;
    Element("copy").textContent = "Copy";
}

export async function CopyShownFile(): Promise<void> {
    await navigator.clipboard.writeText(Element("source").textContent);
    Element("copy").textContent = "Copied";
}
