import type { FacingSettings, FacingValues } from "../settings/facingTypes.js";
import { MeasureCard, Round, Stretch, type CardBox } from "./card.js";
import { blend, BlendFrame, Frame, FRAME_SIZE } from "./frame.js";
import { Ease, MEMORY_SIZE } from "./memory.js";
import { AimAboutAxis, AimAtViewer, EndsOn, Lean, LimitPinned, LimitSpherical, Modes, Roll } from "./modes.js";
import { ApplyPlacement, Placement } from "./place.js";
import {
    ANCHOR,
    AXIS,
    CAPTURES,
    EASED,
    KEEPS_CAMERA_SHADOW,
    KEEPS_LENGTH,
    LEAN_SINE,
    LIMITED,
    MODEL_X,
    PINNED,
    PIVOT,
    PLACED,
    POSE_SIZE,
    REFERENCE,
    RESHAPED,
    ROLLED,
    ROLLS_WITH_CAMERA,
    ROUNDED,
    STRETCHED,
    TRAVELS,
    VIEW_PLANE,
    WEIGHTED,
} from "./poseFields.js";
import { PreparePose, type Authored } from "./prepare.js";
import { DoubtTravel, FollowTravel, StartTravel, travel, type TravelSpace } from "./travel.js";
import { Vec } from "./vec.js";
import type { Viewer } from "./viewer.js";

/** Babylon's matrices are 32-bit, or plain arrays under large-world rendering. */
export type MatrixArray = Float32Array | number[];

/** The steps of the solver that these settings need. */
export function StepsFor(values: FacingValues): number {
    const { screenOffset } = values;
    const { isPinned, axis: axisSource } = Modes[values.mode];
    const placed =
        values.sizing !== "world" ||
        values.depthOffset !== 0 ||
        values.depthBias !== 0 ||
        screenOffset.x !== 0 ||
        screenOffset.y !== 0;
    const limited = values.maxTurn < Math.PI || (!isPinned && values.maxTilt < Math.PI / 2);
    return (
        (isPinned ? PINNED : 0) |
        (axisSource === "travel" ? TRAVELS : 0) |
        (axisSource === "travel" && values.stretch > 0 ? STRETCHED : 0) |
        (EndsOn(values, "round") ? ROUNDED : 0) |
        (values.facing === "viewPlane" ? VIEW_PLANE : 0) |
        (placed ? PLACED : 0) |
        (limited ? LIMITED : 0) |
        (values.halfLife > 0 || values.deadZone > 0 ? EASED : 0) |
        (values.rollWithCamera && axisSource !== "model" ? ROLLS_WITH_CAMERA : 0) |
        (values.roll !== 0 ? ROLLED : 0) |
        (values.weight < 1 ? WEIGHTED : 0) |
        (values.sizing === "distance" && values.referenceDistance === null ? CAPTURES : 0) |
        (values.shadowFacing === "camera" ? KEEPS_CAMERA_SHADOW : 0)
    );
}

/** Moves an anchor for one viewer, before the settings place it. */
export interface Relocator {
    relocate(anchor: Vec, viewer: Viewer): void;
}

/** The steps by which a camera has a say in a pose, beyond being faced. */
const CAMERA_STEPS = PLACED | ROLLS_WITH_CAMERA | ROUNDED;

const NO_POSES = new Float64Array(0);
const placement = new Placement();
const anchor = placement.anchor;
const axis = new Vec();
const toViewer = new Vec();
const frame = new Frame();
const rest = new Frame();

/** Turns authored transforms into shown ones: one slot for a node, one for each of a mesh's thin instances. */
export class Poser<Settings extends FacingSettings = FacingSettings> {
    steps = 0;
    /** Its poses are `slots` in number, from index `base`. */
    poses: Float64Array = NO_POSES;
    base = 0;
    /** The world point to face instead of the viewer. */
    target: Vec | null = null;
    /** What travel is measured against, if not the world. */
    space: TravelSpace | null = null;
    /** The box of what is turned, for the settings that need its size. */
    card: CardBox | null = null;
    /** Call `configure` after changing it. */
    relocator: Relocator | null = null;
    /** The authored orientations, which only limits, `weight` and the aim of travel need. */
    private rests: Float64Array = NO_POSES;
    /** Each camera eases on its own. */
    private memories: Memories | null = null;

    constructor(public values: Readonly<Settings>) {
        this.configure(values);
    }

    get slots(): number {
        return this.poses.length / POSE_SIZE;
    }

    /** Every slot must be prepared again after this. */
    configure(values: Readonly<Settings>): void {
        const steps = StepsFor(values) | (this.relocator ? PLACED : 0) | (this.steps & KEEPS_LENGTH);
        if ((steps ^ this.steps) & (EASED | TRAVELS) || !values.enabled || values.space !== this.values.space)
            this.memories = null;
        if ((steps ^ this.steps) & CAPTURES) this.forgetReference();
        this.values = values;
        this.steps = steps;
    }

    /** Makes room of its own for at least this many slots, keeping what the old ones remember. */
    reserve(slots: number): void {
        this.poses = Grown(this.poses, slots * POSE_SIZE);
    }

    forgetReference(): void {
        for (let slot = 0; slot < this.slots; slot++) this.poses[this.base + slot * POSE_SIZE + REFERENCE] = 0;
    }

    /** Forgets the travel, the easing and the captured distance of the slots from `first` to before `end`. */
    forget(first = 0, end = this.slots): void {
        for (let slot = first; slot < end; slot++) this.poses[this.base + slot * POSE_SIZE + REFERENCE] = 0;
        for (const memory of this.allMemories) memory.fill(0, first * this.memorySize, end * this.memorySize);
    }

    /** Has the travel of a slot that is prepared, and has forgotten, start from where it stands. */
    startTravel(slot: number, camera: Viewer): void {
        anchor.read(this.poses, this.base + slot * POSE_SIZE + ANCHOR);
        StartTravel(anchor, this.space, this.memoryOf(camera), this.travelAt(slot));
    }

    /** Call it when the node has been out of sight, and may be about to start a new life. */
    doubtTravel(): void {
        if (!(this.steps & TRAVELS)) return;
        for (const memory of this.allMemories) {
            for (let slot = 0; slot < this.slots; slot++) DoubtTravel(memory, this.travelAt(slot));
        }
    }

    prepare(slot: number, authored: Authored): void {
        const needsRest = (this.steps & (LIMITED | WEIGHTED | TRAVELS | KEEPS_LENGTH)) !== 0;
        const authoredFrame = PreparePose(this.values, needsRest, authored, this.poses, this.base + slot * POSE_SIZE);
        if (!authoredFrame) return;
        this.rests = Grown(this.rests, this.slots * FRAME_SIZE);
        authoredFrame.write(this.rests, slot * FRAME_SIZE);
    }

    /** Writes the shown world matrix of a slot to `matrices`, from index `to`, relative to `origin` if given. */
    solve(slot: number, viewer: Viewer, matrices: MatrixArray, to = 0, origin?: Vec): void {
        const { poses, target } = this;
        const steps = viewer.isBlind ? this.steps & ~CAMERA_STEPS : this.steps;
        const at = this.base + slot * POSE_SIZE;
        viewer = viewer.facedBy(steps);

        anchor.read(poses, at + ANCHOR);
        axis.read(poses, at + AXIS);
        placement.scale = 1;
        placement.lengthFactor = 1;
        if (steps & TRAVELS)
            FollowTravel(axis, anchor, this.space, this.memoryOf(viewer.camera), this.travelAt(slot), viewer.clock);
        if (steps & PLACED) this.place(slot, viewer);

        if (target) toViewer.difference(target, anchor);
        else if (viewer.isBlind) this.findAuthoredRoll(slot);
        else if (viewer.facesAlongView(steps)) toViewer.copy(viewer.back);
        else toViewer.difference(viewer.position, anchor);
        if (!toViewer.normalize()) toViewer.copy(viewer.back);

        if (steps & LIMITED) this.aimWithinLimits(slot, viewer);
        else if (steps & PINNED) AimAboutAxis(frame, toViewer, axis, viewer);
        else AimAtViewer(frame, toViewer, axis, viewer);

        if (steps & (EASED | ROLLS_WITH_CAMERA | ROLLED | WEIGHTED) || poses[at + LEAN_SINE] !== 0)
            this.refine(slot, viewer, steps);
        if (steps & RESHAPED) this.reshape(slot, viewer, steps);
        if (origin) anchor.difference(anchor, origin);
        Compose(poses, at, (steps & KEEPS_LENGTH) !== 0, matrices, to);
    }

    /** The numbers that each slot remembers. */
    get memorySize(): number {
        return this.steps & TRAVELS ? 2 * MEMORY_SIZE : MEMORY_SIZE;
    }

    /** The memory to ease with. Lights and reflections are faced at once, but a turn toward a target is the same in every pass. */
    easingFor(viewer: Viewer): Float64Array | null {
        return this.steps & EASED && (viewer === viewer.camera || this.target) ? this.memoryOf(viewer.camera) : null;
    }

    private place(slot: number, viewer: Viewer): void {
        this.relocator?.relocate(anchor, viewer);
        ApplyPlacement(placement, this.values, viewer, this.poses, this.base + slot * POSE_SIZE);
    }

    /** Faces the authored front. If the axis has come to lie along that front, the node has pitched a quarter turn. */
    private findAuthoredRoll(slot: number): void {
        rest.read(this.rests, slot * FRAME_SIZE);
        if (!toViewer.across(rest.front, axis)) toViewer.copy(rest.up).scale(-rest.front.dot(axis));
    }

    private reshape(slot: number, viewer: Viewer, steps: number): void {
        const { card, values } = this;
        if (!card) return;
        MeasureCard(card, this.poses, this.base + slot * POSE_SIZE, steps, placement);
        if (steps & STRETCHED) {
            Stretch(frame, placement, values);
            // The card shortens again if the node stands in the next frame.
            if (travel.speed > 0 && viewer.clock.running && viewer.clock.playedStep > 0) viewer.clock.isEasing = true;
        }
        if (steps & ROUNDED) Round(frame, placement, values, viewer, steps);
    }

    private aimWithinLimits(slot: number, viewer: Viewer): void {
        rest.read(this.rests, slot * FRAME_SIZE);
        if (this.steps & PINNED) {
            AimAboutAxis(frame, toViewer, axis, viewer);
            LimitPinned(frame, rest.front, this.values);
        } else {
            LimitSpherical(toViewer, axis, rest.front, this.values, viewer);
            AimAtViewer(frame, toViewer, axis, viewer);
        }
    }

    private refine(slot: number, viewer: Viewer, steps: number): void {
        const { poses, values } = this;
        const at = this.base + slot * POSE_SIZE;
        const memory = this.easingFor(viewer);
        if (memory) Ease(frame, (steps & PINNED) !== 0, values, memory, slot * this.memorySize, viewer.clock);
        if (poses[at + LEAN_SINE] !== 0) Lean(frame, poses[at + LEAN_SINE]);
        if (steps & ROLLS_WITH_CAMERA) frame.up.across(this.target ? viewer.camera.up : viewer.up, frame.front);
        if (steps & ROLLED) Roll(frame, values, viewer.rightHanded);
        blend.share = 1 - values.weight;
        if (steps & WEIGHTED) BlendFrame(frame, rest.read(this.rests, slot * FRAME_SIZE));
    }

    private travelAt(slot: number): number {
        return slot * this.memorySize + MEMORY_SIZE;
    }

    private get allMemories(): Float64Array[] {
        const { memory, others } = this.memories ?? {};
        return [...(memory ? [memory] : []), ...(others?.values() ?? [])];
    }

    private memoryOf(camera: Viewer): Float64Array {
        this.memories ??= { camera, memory: undefined, others: null };
        const { memories } = this;
        if (camera !== memories.camera) {
            if (memories.memory && !memories.camera.isGone) {
                memories.others ??= new Map();
                memories.others.set(memories.camera, memories.memory);
            }
            memories.memory = memories.others?.get(camera);
            if (!memories.memory)
                for (const other of memories.others?.keys() ?? []) if (other.isGone) memories.others?.delete(other);
            memories.camera = camera;
        }
        memories.memory = Grown(memories.memory, this.slots * this.memorySize);
        return memories.memory;
    }
}

/** Most scenes have one camera, whose memory is kept at hand. */
interface Memories {
    camera: Viewer;
    memory: Float64Array | undefined;
    others: Map<Viewer, Float64Array> | null;
}

function Grown(array: Float64Array | undefined, length: number): Float64Array {
    if (array && array.length >= length) return array;
    const grown = new Float64Array(length);
    if (array) grown.set(array);
    return grown;
}

/** Builds each model axis from the frame, and moves the result so that the pivot is on the anchor. */
function Compose(pose: Float64Array, at: number, keepsLength: boolean, matrix: MatrixArray, to: number): void {
    const { x: frontX, y: frontY, z: frontZ } = frame.front;
    const { x: upX, y: upY, z: upZ } = frame.up;
    const sideX = frontY * upZ - frontZ * upY;
    const sideY = frontZ * upX - frontX * upZ;
    const sideZ = frontX * upY - frontY * upX;
    let { x: originX, y: originY, z: originZ } = anchor;

    for (let row = 0; row < 3; row++) {
        const from = at + MODEL_X + 3 * row;
        const scale = keepsLength && row === 1 ? 1 : placement.scale;
        const ofSide = pose[from] * scale;
        const ofUp = pose[from + 1] * scale * placement.lengthFactor;
        const ofFront = pose[from + 2] * scale;
        const x = ofSide * sideX + ofUp * upX + ofFront * frontX;
        const y = ofSide * sideY + ofUp * upY + ofFront * frontY;
        const z = ofSide * sideZ + ofUp * upZ + ofFront * frontZ;
        const pivot = pose[at + PIVOT + row];
        originX -= pivot * x;
        originY -= pivot * y;
        originZ -= pivot * z;
        matrix[to++] = x;
        matrix[to++] = y;
        matrix[to++] = z;
        matrix[to++] = 0;
    }
    matrix[to++] = originX;
    matrix[to++] = originY;
    matrix[to++] = originZ;
    matrix[to] = 1;
}
