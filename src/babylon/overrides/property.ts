import { DefineOverrides, type OverrideSet } from "../overrideSet.js";

/** A property that is worked out each time that it is read. */
export interface LiveProperty<Owner> {
    read(owner: Owner): unknown;
    write(owner: Owner, value: unknown): void;
}

/** Overrides that give an object these properties, in place of any that its class has. */
export function DefinePropertyOverrides<Owner extends object>(
    name: string,
    properties: Record<string, LiveProperty<Owner>>
): OverrideSet<Owner> {
    return DefineOverrides<object, Owner>(name, (Base) => {
        class WithProperties extends Base {}
        for (const [key, property] of Object.entries(properties)) {
            Object.defineProperty(WithProperties.prototype, key, {
                get(this: Owner) {
                    return property.read(this);
                },
                set(this: Owner, value: unknown) {
                    property.write(this, value);
                },
            });
        }
        return WithProperties;
    });
}
