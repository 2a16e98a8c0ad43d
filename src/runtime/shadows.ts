import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Hold, Release } from "./adapter/layers.js";
import { LightLayer } from "./adapter/lightLayer.js";
import { Subscriptions } from "./adapter/observers.js";
import { DriverOf } from "./drivers.js";
import type { Stage } from "./stage.js";

/** Makes each light the viewer while its shadow map draws. */
export class Shadows {
    /** True while a shadow map draws. */
    drawing = false;
    private readonly maps = new Map<RenderTargetTexture, () => void>();

    constructor(
        private readonly scene: Scene,
        private readonly stage: Stage
    ) {}

    /** Babylon announces neither a new shadow generator nor a rebuilt map, so this looks once a frame. */
    discover(): void {
        this.drawing = false;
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
            Release(light, LightLayer);
            this.maps.delete(map);
        };
        this.maps.set(map, release);
        Hold(light, LightLayer);
        subscriptions.add(map.onBeforeBindObservable, () => this.begin(map, light), true);
        subscriptions.add(map.onAfterUnbindObservable, () => this.end());
        subscriptions.add(map.onDisposeObservable, release);
    }

    private begin(map: RenderTargetTexture, light: ShadowLight): void {
        const lens = this.stage.viewer()?.lens;
        this.stage.enter(lens ? this.stage.viewers.ofLight(light, lens) : null, true);
        this.drawing = true;
        // A directional light fits its frustum to the casters' boxes, which it reads without asking for matrices.
        const casters = map.renderList;
        for (let index = 0; casters && index < casters.length; index++) {
            if (casters[index]?.isEnabled()) casters[index].getWorldMatrix();
        }
    }

    private end(): void {
        this.drawing = false;
        this.stage.leave();
        if (!DriverOf(this.scene)?.drawing) this.stage.restore();
    }
}
