import hljs from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";

hljs.registerLanguage("typescript", typescript);

/** The highlighter escapes the code, so the element's text is exactly `code`. */
export function ShowCode(element: HTMLElement, code: string): void {
    element.innerHTML = hljs.highlight(code, { language: "typescript" }).value;
}
