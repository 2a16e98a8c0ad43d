import type { AssetContainer } from "@babylonjs/core/assetContainer.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import { DefineInstantiatedOverrides } from "../../babylon/overrides/container.js";
import { SetOverrides } from "../../babylon/overrideSet.js";
import { WatchSceneFiles } from "../../babylon/sceneFiles.js";
import { AddSceneHooks } from "../../babylon/scenes.js";
import { SideTable } from "../../babylon/state.js";
import { EntriesOf } from "./found.js";
import { UnreadTracksOf } from "./keyframes.js";
import { Revive } from "./revive.js";
import type { BehaviorClass } from "./savedBehavior.js";
import { NoteLoad } from "./watchedLoads.js";

/** For each scene that is watched, what revives the nodes that have come since it was last called. */
const sweeps = new SideTable<Scene, () => void>("arrivalSweep");

/** An app may play a group straight after it has added a container's content, and a group with no tracks yet would not start. */
const ContainerOverrides = DefineInstantiatedOverrides((container) => sweeps.get(container.scene)?.());

/** Revives the entries of the nodes that are in a scene, and of those that come into it from now on. */
export function ReviveArrivals(scene: Scene, classes: readonly BehaviorClass[]): void {
    if (!sweeps.get(scene)) sweeps.set(scene, WatchArrivals(scene, classes));
    WatchSceneFiles((load) => {
        NoteLoad(load, classes);
        if (load.container && HasSavedTracks(load.container)) SetOverrides(load.container, ContainerOverrides, true);
    });
    Revive(scene, EntriesOf([...scene.transformNodes, ...scene.meshes, ...scene.cameras, ...scene.lights]), classes);
}

function HasSavedTracks({ animationGroups }: AssetContainer): boolean {
    return animationGroups.some((group) => UnreadTracksOf(group).length > 0);
}

/**
 * Babylon announces most new nodes from a timer, which may come after the next frame, so this looks for itself.
 * @returns what looks at once
 */
function WatchArrivals(scene: Scene, classes: readonly BehaviorClass[]): () => void {
    const seen = new WeakSet<Node>([...scene.meshes, ...scene.cameras, ...scene.lights]);
    const arrived = new Set<Node>();
    let isScheduled = false;

    // New meshes and cameras are appended, so the search ends at the first one that is known. Lights get sorted.
    const collect = (nodes: readonly Node[], all: boolean) => {
        for (let index = nodes.length - 1; index >= 0; index--) {
            if (!seen.has(nodes[index])) arrived.add(nodes[index]);
            else if (!all) return;
            seen.add(nodes[index]);
        }
    };
    const sweep = () => {
        isScheduled = false;
        collect(scene.meshes, false);
        collect(scene.cameras, false);
        collect(scene.lights, true);
        if (arrived.size === 0) return;
        const nodes = [...arrived];
        arrived.clear();
        Revive(scene, EntriesOf(nodes), classes);
    };
    // A file is parsed in one go, so this runs after it and before the code that awaits the load.
    const sweepSoon = () => {
        if (!isScheduled) void Promise.resolve().then(sweep);
        isScheduled = true;
    };
    const forget = (node: Node) => {
        seen.delete(node);
        arrived.delete(node);
    };

    const subscriptions = new Subscriptions();
    subscriptions.add(scene.onBeforeAnimationsObservable, sweep, true);
    subscriptions.add(scene.onBeforeRenderTargetsRenderObservable, sweep, true);
    subscriptions.add(scene.onMeshImportedObservable, sweepSoon);
    subscriptions.add(scene.onDataLoadedObservable, sweepSoon);
    subscriptions.add(scene.onNewTransformNodeAddedObservable, (node) => {
        arrived.add(node);
        sweepSoon();
    });
    subscriptions.add(scene.onMeshRemovedObservable, forget);
    subscriptions.add(scene.onTransformNodeRemovedObservable, forget);
    subscriptions.add(scene.onCameraRemovedObservable, forget);
    subscriptions.add(scene.onDisposeObservable, () => {
        subscriptions.clear();
        arrived.clear();
    });
    AddSceneHooks(scene, "billboardKit arrivals", {
        addFromContainer(container) {
            if (HasSavedTracks(container as AssetContainer)) sweep();
        },
    });
    return sweep;
}
