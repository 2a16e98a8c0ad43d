// A made-up planet and its place names, for the globe. Nothing here is about billboards.
import { ArcRotateCamera, Color4, MeshBuilder, Scene, Vector3, type Engine } from "@babylonjs/core";
import { picture, seededRandom } from "./props.js";

/** The syllables of each region's names, and how many make one. */
const SCRIPTS: [syllables: string, least: number][] = [
    ["ba da el fjor gra ha ké lin mü no os ra sa tal ven", 2],
    ["бе во гра да жи ка ли мо но ра се ту ша", 3],
    ["با در سا قل ما نو ها ري جد كن طر", 2],
    ["का गो चं दे नि पु बा मे रा ली सु त्र", 3],
    ["山 川 東 西 北 南 海 島 田 光 雲 森 港", 2],
    ["βα γη δο θε κα λι μυ νο πε ρα σι", 3],
    ["가 남 대 도 마 산 서 양 원 주 천", 2],
];

const randomDirection = (random: () => number) => {
    const [height, turn] = [2 * random() - 1, 2 * Math.PI * random()];
    return new Vector3(Math.sqrt(1 - height ** 2) * Math.cos(turn), height, Math.sqrt(1 - height ** 2) * Math.sin(turn));
};

/** The height of the land in a direction. The sea is at 0. */
function createTerrain() {
    const random = seededRandom(12);
    const waves = Array.from({ length: 36 }, (_, index) => ({
        along: randomDirection(random).scale(4.2 * 1.07 ** index),
        phase: 7 * random(),
    }));
    return (point: Vector3) =>
        waves.reduce((sum, { along, phase }, index) => sum + Math.sin(along.dot(point) + phase) * 0.93 ** index, 0.3);
}

export function planet(engine: Engine, count: number) {
    const scene = new Scene(engine);
    scene.clearColor = Color4.FromHexString("#070a1cff");
    const isWide = engine.getRenderWidth() > engine.getRenderHeight();
    const camera = new ArcRotateCamera("camera", -1.2, 1.35, isWide ? 2.6 : 4, Vector3.Zero(), scene);
    Object.assign(camera, {
        minZ: 0.05,
        lowerRadiusLimit: 1.2,
        upperRadiusLimit: 6,
        wheelDeltaPercentage: 0.01,
        pinchDeltaPercentage: 0.003,
    });
    Object.assign(camera, { panningSensibility: 0, angularSensibilityX: 2500, angularSensibilityY: 2500 }).attachControl();

    const heightAt = createTerrain();
    const [width, height] = [768, 384];
    const globe = MeshBuilder.CreateSphere("globe", { diameter: 2, segments: 32 }, scene);
    globe.material = picture(scene, "map", [width, height], "none", (pen) => {
        const image = pen.createImageData(width, height);
        const point = new Vector3();
        for (let at = 0; at < width * height; at++) {
            const [turn, rise] = [
                (2 * Math.PI * ((at % width) + 0.5)) / width,
                (Math.PI * (Math.floor(at / width) + 0.5)) / height,
            ];
            const level = heightAt(point.set(Math.sin(rise) * Math.cos(turn), -Math.cos(rise), -Math.sin(rise) * Math.sin(turn)));
            const [sea, land] = [
                [24, 70 + 7 * level, 128 + 9 * level],
                [66 + 20 * level, 122 + 7 * level, 84 + 4 * level],
            ];
            const dry = Math.min(Math.max(0.5 + 6 * level, 0), 1);
            image.data.set([...sea.map((wet, channel) => wet + dry * (land[channel] - wet)), 255], 4 * at);
        }
        pen.putImageData(image, 0, 0);
    });

    const random = seededRandom(5);
    const regions = Array.from({ length: 21 }, () => randomDirection(random));
    const cities = [];
    while (cities.length < count) {
        const position = randomDirection(random);
        if (heightAt(position) < 0.1) continue;
        const nearness = regions.map((centre) => centre.dot(position));
        const [syllables, least] = SCRIPTS[nearness.indexOf(Math.max(...nearness)) % SCRIPTS.length];
        const choices = syllables.split(" ");
        const name = Array.from(
            { length: least + Math.round(random()) },
            () => choices[Math.floor(random() * choices.length)]
        ).join("");
        cities.push({ name: name[0].toUpperCase() + name.slice(1), position, people: Math.round(4000 / (random() + 0.0004)) });
    }
    return { scene, camera, globe, cities };
}
