import type { AnimationGroup } from "@babylonjs/core/Animations/animationGroup.js";

/** Changes a group's tracks. Babylon binds tracks to their targets as a group starts, so a group that has started goes on from its frame. */
export function EditTracks(group: AnimationGroup, edit: () => void): void {
    const { isStarted, isPlaying } = group;
    if (!isStarted) return edit();
    const { fromFrame, toFrame, masterFrame } = group.animatables.at(0) ?? {};
    group.stop(true);
    edit();
    group.start(group.loopAnimation, group.speedRatio, fromFrame, toFrame);
    if (masterFrame) group.goToFrame(masterFrame);
    if (!isPlaying) group.pause();
}
