import { type VRM, type VRMHumanBoneName, VRMLoaderPlugin, VRMUtils } from "@pixiv/three-vrm";
import { Group, Quaternion, Vector3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { type Figure, type Joint, legMeters, offsetOf, sides } from "../skeleton";

const largestBytes = 200e6;

/** Parents come first. */
const bonePairs: [VRMHumanBoneName, Joint][] = [
  ["hips", "pelvis"],
  ["spine", "spine1"],
  ["chest", "spine2"],
  ["upperChest", "spine3"],
  ["neck", "neck"],
  ["head", "head"],
  ...(
    [
      ["Shoulder", "collar"],
      ["UpperArm", "shoulder"],
      ["LowerArm", "elbow"],
      ["Hand", "wrist"],
      ["UpperLeg", "hip"],
      ["LowerLeg", "knee"],
      ["Foot", "ankle"],
    ] as const
  ).flatMap(([bone, joint]) => sides.map((side): [VRMHumanBoneName, Joint] => [`${side}${bone}`, `${side}_${joint}`])),
];

/** A VRM model that stands in for a mannequin. Both rest in a T-pose, so its bones take the same world rotations. */
export class Avatar extends Group {
  private readonly hipHeight: number;

  private constructor(private readonly model: VRM) {
    super();
    VRMUtils.rotateVRM0(model);
    model.scene.traverse((part) => Object.assign(part, { castShadow: true, frustumCulled: false }));
    this.add(model.scene);
    this.hipHeight = model.humanoid.getNormalizedBoneNode("hips")?.getWorldPosition(new Vector3()).y ?? 1;
  }

  /** The file is read in the browser, and sent nowhere. */
  static async load(file: File): Promise<Avatar> {
    if (file.size > largestBytes) throw new Error(`${file.name} is larger than ${largestBytes / 1e6} MB, the limit for an avatar.`);
    const loader = new GLTFLoader().register((parser) => new VRMLoaderPlugin(parser));
    const scene = await loader.parseAsync(await file.arrayBuffer(), "").catch(() => undefined);
    const model = scene?.userData.vrm as VRM | undefined;
    if (!model) throw new Error(`${file.name} is not a VRM avatar. Export it as VRM 0 or VRM 1.`);
    return new Avatar(model);
  }

  show(figure: Figure | undefined, elapsedSeconds: number): void {
    this.visible = figure !== undefined;
    if (!figure) return;

    // Scaled to the subject's hips, so that its feet reach the floor. The ankle is about 9% of a leg above the sole.
    this.scale.setScalar((1.088 * legMeters(figure) - offsetOf(figure, "left_hip").y) / this.hipHeight);
    for (const [name, joint] of bonePairs) {
      const bone = this.model.humanoid.getNormalizedBoneNode(name);
      if (!bone?.parent) continue;

      // A VRM 0 model faces backwards, and its scene has been turned about.
      const parentFromWorld = bone.parent.getWorldQuaternion(new Quaternion()).invert();
      bone.quaternion.copy(parentFromWorld).multiply(figure.bones[joint].rotation).multiply(this.model.scene.quaternion);
      if (name === "hips") bone.parent.worldToLocal(bone.position.copy(figure.bones.pelvis.position));
    }
    this.model.update(Math.min(elapsedSeconds, 0.05));
  }

  release(): void {
    this.removeFromParent();
    VRMUtils.deepDispose(this.model.scene);
  }
}
