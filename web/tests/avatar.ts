type Bone = [name: string, parent: string, offset: number[]];

const limbs = (side: string, outwards: number): Bone[] => [
  [`${side}UpperArm`, "spine", [0.2 * outwards, 0.35, 0]],
  [`${side}LowerArm`, `${side}UpperArm`, [0.3 * outwards, 0, 0]],
  [`${side}Hand`, `${side}LowerArm`, [0.25 * outwards, 0, 0]],
  [`${side}UpperLeg`, "hips", [0.1 * outwards, -0.05, 0]],
  [`${side}LowerLeg`, `${side}UpperLeg`, [0, -0.4, 0]],
  [`${side}Foot`, `${side}LowerLeg`, [0, -0.4, 0]],
];

/** The least that is a VRM model: its required bones, as glTF text. Version 0 faces backwards. */
export function avatarFile(version: 0 | 1): Buffer {
  const left = version === 0 ? -1 : 1;
  const bones: Bone[] = [
    ["hips", "", [0, 0.92, 0]],
    ["spine", "hips", [0, 0.1, 0]],
    ["head", "spine", [0, 0.5, 0]],
    ...limbs("left", left),
    ...limbs("right", -left),
  ];
  const extensions =
    version === 0
      ? { VRM: { meta: {}, humanoid: { humanBones: bones.map(([bone], node) => ({ bone, node })) } } }
      : {
          VRMC_vrm: {
            specVersion: "1.0",
            meta: { name: "Bones", authors: ["VipLive"], licenseUrl: "https://vrm.dev/licenses/1.0/" },
            humanoid: { humanBones: Object.fromEntries(bones.map(([name], node) => [name, { node }])) },
          },
        };
  const nodes = bones.map(([name, , translation]) => ({
    name,
    translation,
    children: bones.flatMap(([, parent], index) => (parent === name ? [index] : [])),
  }));
  const extensionsUsed = Object.keys(extensions);
  return Buffer.from(JSON.stringify({ asset: { version: "2.0" }, scene: 0, scenes: [{ nodes: [0] }], nodes, extensions, extensionsUsed }));
}
