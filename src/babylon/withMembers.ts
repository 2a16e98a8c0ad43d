/** Runs an action with some members of an object replaced, and then puts back exactly what was there. */
export function WithMembers<T>(object: object, members: object, action: () => T): T {
    const before = Object.keys(members).map((key) => ({
        key,
        value: Reflect.get(object, key) as unknown,
        wasOwn: Object.hasOwn(object, key),
    }));
    Object.assign(object, members);
    try {
        return action();
    } finally {
        // Last first, which lets V8 keep the object's hidden class.
        for (const { key, value, wasOwn } of before.reverse()) {
            if (!wasOwn && Object.hasOwn(object, key)) Reflect.deleteProperty(object, key);
            else Reflect.set(object, key, value);
        }
    }
}
