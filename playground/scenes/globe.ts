import { TransformNode, type Engine } from "@babylonjs/core";
import { LabelSetBehavior, type LabelItem } from "babylonjs-billboard-kit";
import { planet } from "../planet.js";

const LARGE = "600 15px system-ui, sans-serif";

export function createScene(engine: Engine) {
    const { scene, globe, cities } = planet(engine, 6000);

    // On a sphere, a place's position is also its normal, which hides the far side at once.
    const items = cities.map(({ name, position, people }): LabelItem<{ name: string; people: number }> => {
        const item = { text: name, position, normal: position, priority: people, data: { name, people } };
        return people > 400_000 ? { ...item, font: LARGE, iconSize: 10 } : item;
    });
    const names = new LabelSetBehavior({
        items,
        font: "12px system-ui, sans-serif",
        haloColor: "#0b1530",
        haloWidth: 1.5,
        icon: "dot",
        iconSize: 7,
        gap: 1,
        padding: 8,
        placements: ["right", "left"],
        occludedOpacity: 0,
    });
    globe.addBehavior(names);

    // A click selects a place. While one is selected the globe stands still.
    let selected: (typeof items)[number] | null = null;
    function mark(item: (typeof items)[number], isSelected: boolean) {
        const { name, people } = item.data ?? { name: "", people: 0 };
        item.text = isSelected ? `${name}\n${people.toLocaleString("en")} people` : name;
        item.priority = isSelected ? Infinity : people;
        item.background = isSelected ? "#e8443a" : undefined;
        item.haloWidth = isSelected ? 0 : undefined;
        names.updateItem(items.indexOf(item));
    }
    names.onPointerObservable.add(({ type, item }) => {
        scene.defaultCursor = type === "leave" ? "" : "pointer";
        if (type !== "click") return;
        if (selected) mark(selected, false);
        selected = item === selected ? null : item;
        if (selected) mark(selected, true);
    });

    // A second set, which competes with nothing, says how many names each one keeps hidden.
    const counts = new LabelSetBehavior({
        font: "600 9px system-ui, sans-serif",
        color: "#ffc857",
        haloColor: "#0b1530",
        haloWidth: 1,
        placements: ["top"],
        gap: 4,
        group: null,
        fadeTime: 0,
    });
    Object.assign(new TransformNode("counts", scene), { parent: globe }).addBehavior(counts);
    let countedAt = 0;
    scene.onBeforeRenderObservable.add(() => {
        if (!selected) globe.rotation.y -= Math.min(engine.getDeltaTime(), 100) / 20_000;
        if (performance.now() - countedAt < 300) return;
        countedAt = performance.now();
        const crowded = names.shownItems.filter(({ hiddenCount }) => hiddenCount >= 25);
        counts.items = crowded.map(({ item, hiddenCount }) => ({ text: `+${hiddenCount}`, position: item.position }));
    });
    return scene;
}
