// Babylon saves a GeospatialCamera, but registers no constructor for it, and so would load it as a UniversalCamera.
import { GeospatialCamera, Node, type Scene } from "@babylonjs/core";

Node.AddNodeConstructor("GeospatialCamera", (name, scene) => () => new GeospatialCamera(name, scene, { planetRadius: 1 }));

export function fitToPlanet(camera: GeospatialCamera, planetRadius: number): void {
    Object.assign(camera.limits, { planetRadius, radiusMin: planetRadius / 10, radiusMax: 5 * planetRadius });
}

/** A file has no limits of the camera, and sets its centre and its angles without moving it. */
export function restoreGlobeCameras(scene: Scene): void {
    for (const camera of scene.cameras) {
        if (!(camera instanceof GeospatialCamera)) continue;
        fitToPlanet(camera, camera.center.length());
        camera.center = camera.center.clone();
    }
}
