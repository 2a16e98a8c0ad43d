/** The code with statements at one of the marks that Babylon's materials leave for plugins. */
export function AtMark(code: string, mark: string, statements: string): string {
    return code.replace(new RegExp(`#define CUSTOM_FRAGMENT_${mark}\\b`), (found) => `\n${statements}\n${found}`);
}

/** Which of Babylon's lit materials a fragment shader belongs to. */
export function ShadingOf(fragment: string): "standard" | "pbr" | null {
    if (!fragment.includes("#define CUSTOM_FRAGMENT_BEFORE_LIGHTS")) return null;
    return fragment.includes("albedoOpacityOut.surfaceAlbedo")
        ? "pbr"
        : fragment.includes("baseAmbientColor")
          ? "standard"
          : null;
}
