import { Observable } from "@babylonjs/core/Misc/observable.js";
import { RunAppCodeSoon } from "../../babylon/appCode.js";
import { Unproxied } from "../../babylon/state.js";
import type { ScreenRect } from "./types.js";
import type { SceneLabels } from "./views/sceneLabels.js";
import type { PlacedLabel } from "./views/placedLabel.js";

/** A label that is in a scene's layout. */
export interface ShownLabel {
    readonly sceneLabels: SceneLabels;
    readonly slot: number;
    /** How much of the label shows in the main view, with its distance range. */
    readonly mainOpacity: number;
}

/** What a behaviour tells its user about the main view. It needs none of the code that lays labels out. */
export class Readout extends Unproxied {
    /** Null while the behaviour is on no node, is turned off, or waits for its code. */
    label: ShownLabel | null = null;
    isShown = false;
    /** The value that observers last heard of. */
    private wasTold = false;
    private changed: Observable<boolean> | null = null;

    get placedLabel(): PlacedLabel | undefined {
        return this.label?.sceneLabels.mainView?.placedLabelOf(this.label.slot);
    }

    get screenRect(): ScreenRect {
        const { placedLabel } = this;
        const screen = this.label?.sceneLabels.mainView?.screen;
        return placedLabel && screen ? screen.onCanvas(placedLabel) : { x: 0, y: 0, width: 0, height: 0 };
    }

    get edgeAngle(): number | null {
        const angle = this.placedLabel?.edgeAngle ?? NaN;
        return Number.isNaN(angle) ? null : angle;
    }

    get hiddenCount(): number {
        return this.placedLabel?.hiddenCount ?? 0;
    }

    get onShownChangedObservable(): Observable<boolean> {
        this.changed ??= new Observable();
        return this.changed;
    }

    setShown(isShown: boolean): void {
        if (this.isShown === isShown) return;
        this.isShown = isShown;
        if (this.changed?.hasObservers()) RunAppCodeSoon(() => this.tell());
        else this.wasTold = isShown;
    }

    /** An earlier observer may have removed the label by now, and undone the change. */
    private tell(): void {
        if (this.wasTold === this.isShown) return;
        this.wasTold = this.isShown;
        this.changed?.notifyObservers(this.isShown);
    }
}
