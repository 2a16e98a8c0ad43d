import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Hold, Release } from "../../babylon/overrideSet.js";
import { DefineLightOverrides } from "../../babylon/overrides/light.js";
import { Subscriptions } from "../../babylon/observers.js";
import { IsPosedOrBelowPosed } from "../../babylon/overrides/pose.js";
import { SideTable } from "../../babylon/state.js";
import type { ViewerStack } from "./viewerStack.js";

/** The lights whose casters have turned to the camera since their map was drawn. It must be read as it was drawn. */
const hasTurnedCasters = new SideTable<ShadowLight, boolean>("turnedCasters");
const LightOverrides = DefineLightOverrides((light) => hasTurnedCasters.get(light) === true);

/** Makes each light the viewer while its shadow map draws. */
export class ShadowPasses {
    /** The shadow map that is being drawn. */
    current: RenderTargetTexture | null = null;
    private readonly maps = new Map<RenderTargetTexture, () => void>();

    constructor(
        private readonly scene: Scene,
        private readonly viewers: ViewerStack,
        private readonly listener: { noteOwnShadow(mesh: Node): void },
        private readonly onPassEnded: () => void
    ) {}

    /** Babylon announces neither a new shadow generator nor a rebuilt map, so this looks once a frame. */
    discover(): void {
        this.current = null;
        const { lights } = this.scene;
        for (let index = 0; index < lights.length; index++) lights[index].getShadowGenerators()?.forEach(this.follow);
    }

    dispose(): void {
        for (const release of this.maps.values()) release();
    }

    private readonly follow = (generator: { getShadowMap(): RenderTargetTexture | null; getLight?(): unknown }): void => {
        const map = generator.getShadowMap();
        if (map && generator.getLight && !this.maps.has(map)) this.subscribe(map, generator.getLight() as ShadowLight);
    };

    private subscribe(map: RenderTargetTexture, light: ShadowLight): void {
        const subscriptions = new Subscriptions();
        const release = () => {
            subscriptions.clear();
            Release(light, LightOverrides);
            hasTurnedCasters.set(light, undefined);
            this.maps.delete(map);
        };
        this.maps.set(map, release);
        Hold(light, LightOverrides);
        subscriptions.add(map.onBeforeBindObservable, () => this.begin(map, light), true);
        subscriptions.add(map.onAfterUnbindObservable, () => this.end(map, light));
        subscriptions.add(map.onDisposeObservable, release);
    }

    private begin(map: RenderTargetTexture, light: ShadowLight): void {
        const camera = this.viewers.current()?.camera;
        this.viewers.push(camera ? this.viewers.reader.ofLight(light, camera) : null, true);
        this.current = map;
        hasTurnedCasters.set(light, false);
        // A directional light fits its frustum to the casters' boxes, which it reads without asking for matrices.
        const casters = map.renderList;
        for (let index = 0; casters && index < casters.length; index++) {
            const caster = casters[index];
            if (!caster?.isEnabled()) continue;
            if (caster.receiveShadows) this.listener.noteOwnShadow(caster);
            caster.getWorldMatrix();
        }
    }

    private end(map: RenderTargetTexture, light: ShadowLight): void {
        hasTurnedCasters.set(light, map.renderList?.some(IsPosedOrBelowPosed));
        this.current = null;
        this.viewers.pop();
        this.onPassEnded();
    }
}
