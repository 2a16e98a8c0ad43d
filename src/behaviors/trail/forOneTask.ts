import type { Scene } from "@babylonjs/core/scene.js";

/**
 * A save or a load asks once for each trail what a list of the scene's holds. This works the answer out once, and forgets it when
 * the list grows or shrinks, or the caller's task ends.
 */
export function ForOneTask<Item, Answer>(
    listOf: (scene: Scene) => readonly Item[],
    answerFor: (list: readonly Item[]) => Answer
): (scene: Scene) => Answer {
    let known: { list: readonly Item[]; length: number; last: Item | undefined; answer: Answer } | null = null;
    return (scene) => {
        const list = listOf(scene);
        if (known?.list === list && known.length === list.length && known.last === list.at(-1)) return known.answer;
        if (!known) queueMicrotask(() => (known = null));
        known = { list, length: list.length, last: list.at(-1), answer: answerFor(list) };
        return known.answer;
    };
}
