// Usage: animation.ts RATE_HZ FILE...
// Plays each BVH or GLB with three.js, and prints its duration and every node's world position at that rate, as JSON.
// A GLB also goes through Khronos's validator, and its skinned mesh's bounds in the last frame are given.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { AnimationMixer, Box3, LoopOnce, SkinnedMesh, Vector3 } from "three";
import { BVHLoader } from "three/addons/loaders/BVHLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

interface Validator { validateBytes(bytes: Uint8Array): Promise<{ issues: { messages: { severity: number }[] } }> }

const validator = createRequire(import.meta.url)("gltf-validator") as Validator;
const [rate, ...paths] = process.argv.slice(2);

async function load(path: string) {
  const bytes = new Uint8Array(readFileSync(path));
  if (path.endsWith(".bvh")) {
    const { skeleton, clip } = new BVHLoader().parse(new TextDecoder().decode(bytes));
    return { root: skeleton.bones[0], clip, issues: [] };
  }

  const { scene, animations } = await new GLTFLoader().parseAsync(bytes.buffer, "");
  const { issues } = await validator.validateBytes(bytes);
  return { root: scene, clip: animations[0], issues: issues.messages.filter((message) => message.severity <= 1) };
}

async function play(path: string) {
  const { root, clip, issues } = await load(path);
  const mixer = new AnimationMixer(root);
  const action = mixer.clipAction(clip).setLoop(LoopOnce, 1).play();
  action.clampWhenFinished = true;
  const joints: Record<string, number[][]> = {};
  for (let frame = 0; frame <= Math.round(clip.duration * Number(rate)); frame++) {
    mixer.setTime(frame / Number(rate));
    root.traverse((node) => (joints[node.name] ??= []).push(node.getWorldPosition(new Vector3()).toArray()));
  }

  const bounds = new Box3();
  root.updateMatrixWorld(true);
  root.traverse((node) => node instanceof SkinnedMesh && bounds.expandByObject(node, true));
  return { duration: clip.duration, joints, issues, bounds: [bounds.min.toArray(), bounds.max.toArray()] };
}

console.log(JSON.stringify(await Promise.all(paths.map(play))));
