import type { Scene } from "@babylonjs/core/scene.js";
import { Subscriptions } from "../../babylon/observers.js";
import { SetPassStep, type PassStep } from "../../babylon/renderQueues.js";
import { Unproxied } from "../../babylon/state.js";
import { SceneRuntime } from "./sceneRuntime.js";

/** A class of service. Two copies of the kit share the service of one name. */
interface ServiceClass<Service> {
    readonly serviceName: string;
    new (runtime: SceneRuntime): Service;
}

/**
 * What the behaviours of one kind share in a scene. It exists from its first member to its last, and keeps the scene's runtime alive.
 * A service takes part in frames, passes, picks and the scene's readiness through whichever methods of `Service` and `PassStep` it has.
 */
export abstract class SceneService<Member extends object> extends Unproxied {
    readonly members = new Set<Member>();
    /** They end with the service. */
    protected readonly subscriptions = new Subscriptions();

    constructor(readonly runtime: SceneRuntime) {
        super();
    }

    /** Only `JoinService` calls this. */
    add(member: Member): void {
        this.members.add(member);
    }

    leave(member: Member): void {
        if (!this.members.delete(member) || this.members.size > 0) return;
        this.subscriptions.clear();
        this.dispose?.();
        if (IsPassStep(this)) SetPassStep(this.runtime.scene, this, false);
        this.runtime.removeService(this);
    }

    /** Called when the last member has left. */
    protected dispose?(): void;
}

/** Makes a member one of the service's, and starts the service if the scene lacks it. */
export function JoinService<Service extends SceneService<object>>(
    scene: Scene,
    Class: ServiceClass<Service>,
    member: Parameters<Service["add"]>[0]
): Service {
    let service = ServiceOf(scene, Class);
    if (!service) {
        service = new Class(SceneRuntime.For(scene));
        service.runtime.addService(Class.serviceName, service);
        if (IsPassStep(service)) SetPassStep(scene, service, true);
    }
    service.add(member);
    return service;
}

export function ServiceOf<Service>(scene: Scene, Class: ServiceClass<Service>): Service | undefined {
    return SceneRuntime.Of(scene)?.services.get(Class.serviceName) as Service | undefined;
}

function IsPassStep<T extends object>(service: T): service is T & PassStep {
    return "render" in service;
}
