import type { FileChooser } from "../../core/editing/behaviorDefinition.js";
import { FetchImage } from "../../babylon/files.js";
import { DataUrlOf } from "./text/icons.js";

/** A chosen file has no lasting address, so the icon is its content. */
export const IconChooser: FileChooser<unknown> = {
    label: "Open an icon",
    help: "An image, which is saved with the scene. You can also drop it here.",
    accept: "image/*",
    async open([file], scene) {
        const url = await DataUrlOf(file);
        await FetchImage(url, scene).catch((cause: unknown) => {
            throw new Error(`"${file.name}" is not an image that this browser can show.`, { cause });
        });
        return url;
    },
};
