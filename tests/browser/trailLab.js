// Runs in the page: a lab whose clock is stepped by hand, and in which nodes fly along paths.

/** The same width and colour from end to end, so that the outline is the path's own. */
const evenTrail = (width, color = [1, 0, 0, 1]) => ({
    lifetime: 10,
    width,
    endWidth: width,
    color: new BABYLON.Color4(...color),
    endColor: new BABYLON.Color4(...color),
});

async function trailLab(options) {
    // Shaders outlive their scenes, so that each is compiled once for all the tests.
    BABYLON.Effect.PersistentMode = true;
    const set = await lab(options);
    const { scene, engine, loop, drawFrame } = set;
    let step = 0;
    engine.getDeltaTime = () => 1000 * step;
    const fliers = [];
    let now = 0;
    const place = () => fliers.forEach(({ node, path }) => node.position.set(...path(now)));

    /** @param path gives the position at a time */
    const flier = (path, settings) => {
        const node = new BABYLON.TransformNode("flier", scene);
        const trail = new BillboardKit.TrailBehavior(settings);
        fliers.push({ node: node.addBehavior(trail), path });
        return trail;
    };

    /** Moves them in a plain render loop, and then stops the clock until the shaders are there. */
    const fly = (seconds, rate = 20) => {
        place();
        drawFrame();
        step = 1 / rate;
        for (let frame = 0; frame < Math.round(seconds * rate); frame++) {
            now += step;
            place();
            drawFrame();
        }
        step = 0;
        return loop(2);
    };

    return { ...set, flier, fly };
}

/**
 * Compares the red of a picture with a shape, leaving out a margin along its outline.
 * @param depthAt how far a point of the plane z = 0 is inside the shape, in world units
 * @returns the numbers of pixels: `inside` it, `missing` from it, `stray` outside it, and `doubled` by blending twice
 */
function compareWithShape(picture, depthAt, margin = 0.06) {
    const counts = { inside: 0, missing: 0, stray: 0, doubled: 0 };
    const unit = picture.height / 10;
    for (let y = -picture.height / 2; y < picture.height / 2; y++) {
        for (let x = -picture.width / 2; x < picture.width / 2; x++) {
            const depth = depthAt((x + 0.5) / unit, (y + 0.5) / unit);
            const [red] = picture.rgb(x, y);
            if (depth > margin) counts.inside++;
            if (depth > margin && red < 100) counts.missing++;
            if (depth < -margin && red > 0) counts.stray++;
            if (red > 160) counts.doubled++;
        }
    }
    return counts;
}

/** The distance from a point to a line through corners, all as [x, y]. */
function distanceToLine(corners, x, y) {
    const distances = corners.slice(1).map(([toX, toY], index) => {
        const [fromX, fromY] = corners[index];
        const [alongX, alongY] = [toX - fromX, toY - fromY];
        const share = Math.min(Math.max(((x - fromX) * alongX + (y - fromY) * alongY) / (alongX ** 2 + alongY ** 2), 0), 1);
        return Math.hypot(x - fromX - share * alongX, y - fromY - share * alongY);
    });
    return Math.min(...distances);
}

Object.assign(globalThis, { evenTrail, trailLab, compareWithShape, distanceToLine });
