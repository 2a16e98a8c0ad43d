import type { Engine } from "@babylonjs/core";
import { GetLabelLayout, LabelSetBehavior, type LabelItem } from "babylonjs-billboard-kit";
import { planet, type Place } from "../planet.js";
import { searchBox, switches } from "../props.js";

type Item = LabelItem<{ name: string; people: number }>;
const LARGE = "600 15px system-ui, sans-serif";

export function createScene(engine: Engine) {
    const { scene, globe, cities, villages, flyTo } = planet(engine);

    // On a sphere, a place's position is also its normal, which hides the far side at once.
    function itemFor({ name, position, people }: Place): Item {
        const item = { text: name, position, normal: position, priority: people, data: { name, people } };
        return people > 400_000 ? { ...item, font: LARGE, iconSize: 10 } : item;
    }
    const names = new LabelSetBehavior({
        items: cities.map(itemFor),
        font: "12px system-ui, sans-serif",
        haloColor: "#0b1530",
        haloWidth: 1.5,
        icon: "dot",
        iconSize: 7,
        iconColor: "#ffc857",
        gap: 1,
        padding: 8,
        placements: ["right", "left"],
        occludedOpacity: 0,
    });
    globe.addBehavior(names);

    let selected: Item | undefined;
    function select(chosen?: Item) {
        for (const item of [selected, chosen]) {
            if (!item?.data) continue;
            const { name, people } = item.data;
            item.text = item === chosen ? `${name}\n${people.toLocaleString("en")} people` : name;
            item.priority = item === chosen ? Infinity : people;
            item.background = item === chosen ? "#e8443a" : null;
            names.updateItem(item);
        }
        selected = chosen;
    }
    names.onPointerObservable.add(({ type, item }) => type === "click" && select(item === selected ? undefined : item));

    let more: Item[] = [];
    function showMillion(isOn: boolean) {
        select();
        names.removeItems(more);
        more = isOn ? villages(1_000_000 - cities.length).map(itemFor) : [];
        names.addItems(more);
    }
    const readout = switches(scene, [["A million names", false, showMillion]]);
    GetLabelLayout(scene).keepClear.push({ x: 12, y: 12, width: 190, height: 84 });
    searchBox(readout, (text) => {
        const wanted = text.trim().toLowerCase();
        const found = names.items.find(({ data }) => wanted && data?.name.toLowerCase().startsWith(wanted));
        select(found);
        if (found) flyTo(found.position);
        readout.text = found ? `Found ${found.data?.name}` : "No such place";
    });
    readout.text = "Type a name, and Enter";
    return scene;
}
