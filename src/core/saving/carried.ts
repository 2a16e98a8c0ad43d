import type { EmbeddedFile } from "../../settings/check.js";
import type { FileContext } from "../../settings/setting.js";
import type { SettingsStore } from "../../settings/store.js";

/** The embedded file with its data, which another entry of the same saved file may have. */
export function WithData(embedded: EmbeddedFile, file?: FileContext): EmbeddedFile {
    const data = embedded.data ?? file?.embedded.get(embedded.id);
    return data === undefined ? embedded : { ...embedded, data };
}

/** A saved value that is no setting, for a behaviour that acts on it once. */
export function TakeCarried(store: SettingsStore, name: string): unknown {
    if (store.carried?.[name] === undefined) return undefined;
    const { [name]: value, ...others } = store.carried;
    store.carried = others;
    return value;
}
