// A made-up planet and its place names, for the globe. Nothing here is about billboards.
import { Color4, GeospatialCamera, MeshBuilder, Scene, Vector3, type Engine } from "@babylonjs/core";
import { fitToPlanet } from "./globeCamera.js";
import { picture, seededRandom } from "./props.js";

const RADIUS = 1000;

export interface Place {
    name: string;
    /** On a sphere of radius 1, in the globe's space. */
    position: Vector3;
    people: number;
}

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

export function planet(engine: Engine) {
    const scene = new Scene(engine);
    scene.clearColor = Color4.FromHexString("#070a1cff");
    const isWide = engine.getRenderWidth() > engine.getRenderHeight();
    const camera = new GeospatialCamera("camera", scene, { planetRadius: RADIUS });
    fitToPlanet(camera, RADIUS);
    camera.center = new Vector3(0.35, 0.22, -0.91).normalize().scale(RADIUS);
    Object.assign(camera, { radius: (isWide ? 1.6 : 3) * RADIUS, minZ: 1, maxZ: 7 * RADIUS }).attachControl();

    const heightAt = createTerrain();
    const [width, height] = [768, 384];
    const globe = MeshBuilder.CreateSphere("globe", { diameter: 2, segments: 32 }, scene);
    globe.scaling.setAll(RADIUS);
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
    const scripts = SCRIPTS.map(([syllables, least]) => ({ choices: syllables.split(" "), least }));
    function nameIn({ choices, least }: (typeof scripts)[number]) {
        let name = "";
        for (let left = least + Math.round(random()); left > 0; left--) name += choices[Math.floor(random() * choices.length)];
        return name[0].toUpperCase() + name.slice(1);
    }
    const cities: Place[] = [];
    const scriptsOfCities: typeof scripts = [];
    while (cities.length < 7000) {
        const position = randomDirection(random);
        if (heightAt(position) < 0.1) continue;
        const nearness = regions.map((centre) => centre.dot(position));
        const script = scripts[nearness.indexOf(Math.max(...nearness)) % scripts.length];
        scriptsOfCities.push(script);
        cities.push({ name: nameIn(script), position, people: Math.round(4000 / (random() + 0.0004)) });
    }
    /** Smaller places, round the cities. */
    const villages = (count: number) =>
        Array.from({ length: count }, (_, index): Place => {
            const city = index % cities.length;
            const position = randomDirection(random)
                .scaleInPlace(0.025 * random())
                .addInPlace(cities[city].position)
                .normalize();
            return { name: nameIn(scriptsOfCities[city]), position, people: Math.round(40 / (random() + 0.01)) };
        });
    const flyTo = ({ x, y, z }: Pick<Vector3, "x" | "y" | "z">) =>
        void camera.flyToAsync(undefined, 0, Math.min(camera.radius, RADIUS / 3), new Vector3(x, y, z).scale(RADIUS), 1200);
    return { scene, globe, cities, villages, flyTo };
}
