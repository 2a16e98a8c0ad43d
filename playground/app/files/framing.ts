import { ArcRotateCamera, Camera, Vector3, type AbstractMesh, type Scene } from "@babylonjs/core";

/** A mesh that is this many times the size of all the smaller ones together is a ground or a sky. */
const SCENERY_RATIO = 5;
/** A scene has no more grounds and skies than this. */
const MOST_SCENERY = 3;

interface Sphere {
    centre: Vector3;
    radius: number;
}

/** Gives a scene with no active camera one that orbits its content: from the file's own camera, or else with all of it in view. */
export function AddOrbitCamera(scene: Scene, facesPositiveZ: boolean): void {
    const own = scene.cameras.find((camera) => camera.mode === Camera.PERSPECTIVE_CAMERA);
    const { centre, radius } = ContentOf(scene);
    const camera = new ArcRotateCamera("orbit camera", ((facesPositiveZ ? 1 : -1) * Math.PI) / 2, 1.3, 1, centre, scene);
    if (own) {
        own.computeWorldMatrix();
        const ahead = own.getDirection(Vector3.Forward(scene.useRightHandedSystem)).normalize();
        const eye = own.globalPosition.clone();
        const depth = Math.max(centre.subtract(eye).dot(ahead), 0.1 * radius);
        camera.setTarget(eye.add(ahead.scale(depth)));
        camera.setPosition(eye);
        Object.assign(camera, { fov: own.fov, minZ: own.minZ, maxZ: own.maxZ });
    } else {
        const narrowest = Math.min(1, scene.getEngine().getAspectRatio(camera));
        camera.radius = (1.05 * radius) / Math.sin(Math.atan(narrowest * Math.tan(camera.fov / 2)));
        Object.assign(camera, { minZ: 0.01 * radius, maxZ: 2000 * radius });
    }
    Object.assign(camera, { lowerRadiusLimit: 2 * camera.minZ, wheelDeltaPercentage: 0.02, pinchDeltaPercentage: 0.003 });
    camera.panningSensibility = 3000 / camera.radius;
    scene.activeCamera = camera;
}

/** Bounds the meshes that are not scenery, and the nodes that show a label without a mesh. */
function ContentOf(scene: Scene): Sphere {
    const drawn = scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0 && mesh.isEnabled() && mesh.isVisible);
    const largestFirst = drawn.map(CornersOf).sort((a, b) => SphereAround(b).radius - SphereAround(a).radius);
    const anchors = scene.transformNodes.filter((node) => node.behaviors.length > 0).map((node) => node.getAbsolutePosition());
    let sceneryCount = 0;
    for (let count = 1; count <= Math.min(MOST_SCENERY, largestFirst.length - 1); count++) {
        const rest = SphereAround([...largestFirst.slice(count).flat(), ...anchors]);
        const isScenery = rest.radius > 0 && SphereAround(largestFirst[count - 1]).radius > SCENERY_RATIO * rest.radius;
        // The body of a model dwarfs its bolts too, but a ground is flat and a sky is around all the rest.
        if (isScenery && largestFirst.slice(0, count).every((corners) => IsFlatOrAround(corners, rest))) sceneryCount = count;
    }
    const { centre, radius } = SphereAround([...largestFirst.slice(sceneryCount).flat(), ...anchors]);
    return { centre, radius: radius > 0 ? radius : 1 };
}

function IsFlatOrAround([min, max]: Vector3[], rest: Sphere): boolean {
    const { centre, radius } = SphereAround([min, max]);
    return max.y - min.y < 0.1 * radius || Vector3.Distance(centre, rest.centre) + rest.radius < 0.1 * radius;
}

function CornersOf(mesh: AbstractMesh): Vector3[] {
    mesh.computeWorldMatrix(true);
    const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
    return [minimumWorld.clone(), maximumWorld.clone()];
}

function SphereAround(points: Vector3[]): Sphere {
    const min = points.at(0)?.clone() ?? Vector3.Zero();
    const max = min.clone();
    for (const point of points) {
        min.minimizeInPlace(point);
        max.maximizeInPlace(point);
    }
    return { centre: Vector3.Center(min, max), radius: Vector3.Distance(min, max) / 2 };
}
