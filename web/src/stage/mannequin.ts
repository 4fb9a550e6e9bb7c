import {
  Box3,
  BoxGeometry,
  CircleGeometry,
  Color,
  Group,
  type Material,
  Mesh,
  MeshBasicMaterial,
  MeshStandardMaterial,
  Raycaster,
  Vector3,
} from "three";
import type { ImuStatus } from "../../generated/viplive/v1/status_pb";
import { eachJoint, type Figure, type Joint, segmentBones, toVector } from "../skeleton";
import { imuTrouble } from "../words";
import { mannequinShapes, scaleOf } from "./shapes";

export const ghostColor = "#ffb454";

const sensorShape = new BoxGeometry(0.04, 0.052, 0.022);
const soundSensor = new MeshStandardMaterial({ color: "#ffffff", emissive: "#ffffff", emissiveIntensity: 0.5 });
const troubledSensor = new MeshBasicMaterial({ color: "#ff5d6c" });
const contactShape = new CircleGeometry(0.085, 28).rotateX(-Math.PI / 2);

/** Where each contact lies from its ankle, in metres on the template body. */
const contactPlaces = [
  ["leftHeel", "left_ankle", -0.03],
  ["leftBall", "left_ankle", 0.13],
  ["rightHeel", "right_ankle", -0.03],
  ["rightBall", "right_ankle", 0.13],
] as const;

/** One subject on the stage: solid, with sensors and foot contacts, or as a ghost. */
export class Mannequin extends Group {
  /** Hidden while an avatar stands in. */
  readonly body = new Group();

  private readonly bones = eachJoint(() => new Group());
  private readonly skin: Material;
  private readonly hinges: Material;
  private readonly contactPaint: Material;
  private readonly contacts;
  private readonly sensors = new Map<string, { mesh: Mesh; leverArm: Vector3 }>();
  private parts: Mesh[] = [];
  private builtScale = 0;

  /** @param color Undefined for a ghost. */
  constructor(private readonly color?: string) {
    super();
    const ghost = { color: ghostColor, emissive: ghostColor, emissiveIntensity: 0.6, transparent: true, opacity: 0.45 };
    this.skin = new MeshStandardMaterial(color ? { color: new Color(color).lerp(new Color("#ffffff"), 0.12), roughness: 0.42 } : ghost);
    this.hinges = color ? new MeshStandardMaterial({ color: "#39455a", roughness: 0.35 }) : this.skin;
    this.contactPaint = new MeshBasicMaterial({ color: color ?? ghostColor, transparent: true, opacity: 0.4, depthWrite: false });
    this.contacts = contactPlaces.map(([name, bone, aheadMeters]) => ({
      name,
      bone,
      aheadMeters,
      mesh: new Mesh(contactShape, this.contactPaint),
    }));
    this.body.add(...Object.values(this.bones));
    this.add(this.body, ...(color ? this.contacts.map(({ mesh }) => mesh) : []));
  }

  show(figure: Figure, imus: ImuStatus[]): void {
    const scale = scaleOf(figure);
    if (Math.abs(scale - this.builtScale) > 0.01) this.build(figure);
    for (const [joint, bone] of Object.entries(this.bones) as [Joint, Group][]) {
      bone.position.copy(figure.bones[joint].position);
      bone.quaternion.copy(figure.bones[joint].rotation);
    }
    for (const { name, bone, aheadMeters, mesh } of this.contacts) {
      const { position, rotation } = figure.bones[bone];
      mesh.visible = figure.contacts?.[name] ?? false;
      mesh.position.set(0, -0.075, aheadMeters).multiplyScalar(scale).applyQuaternion(rotation).add(position).setY(0.004);
    }
    for (const { mesh } of this.sensors.values()) mesh.visible = false;
    for (const imu of imus) this.showSensor(imu);
  }

  release(): void {
    this.removeFromParent();
    for (const held of [this.skin, this.hinges, this.contactPaint, ...this.parts.map((part) => part.geometry)]) held.dispose();
  }

  private build(figure: Figure): void {
    for (const part of this.parts) part.removeFromParent().geometry.dispose();
    this.parts = mannequinShapes(figure).map(({ bone, isJoint, geometry }) => {
      const part = new Mesh(geometry, isJoint ? this.hinges : this.skin);
      part.castShadow = this.color !== undefined;
      this.bones[bone].add(part);
      return part;
    });
    this.builtScale = scaleOf(figure);
  }

  private showSensor(imu: ImuStatus): void {
    const bone = segmentBones.get(imu.segment);
    if (!bone || !imu.calibration) return;
    const leverArm = toVector(imu.calibration.leverArm);
    const sensor = this.sensors.get(imu.segment) ?? { mesh: new Mesh(sensorShape), leverArm: new Vector3(Infinity) };
    this.sensors.set(imu.segment, sensor);
    if (sensor.leverArm.distanceTo(leverArm) > 0.005) this.strap(sensor.mesh, bone, sensor.leverArm.copy(leverArm));
    sensor.mesh.material = imuTrouble(imu) ? troubledSensor : soundSensor;
    sensor.mesh.visible = true;
  }

  /** The estimated place may lie inside the mannequin, so the sensor is moved straight out to its skin. */
  private strap(sensor: Mesh, bone: Joint, leverArm: Vector3): void {
    const along = new Vector3(...(/collar|shoulder|elbow|wrist/.test(bone) ? [1, 0, 0] : bone.endsWith("ankle") ? [0, 0, 1] : [0, 1, 0]));
    const outwards = leverArm.clone().projectOnPlane(along);
    if (outwards.length() < 0.005 || along.z) outwards.set(0, along.y ? 0 : 1, along.y);
    outwards.normalize();
    const skin = this.parts.filter((part) => part.parent === this.bones[bone]).map((part) => new Mesh(part.geometry));
    const bounds = skin.reduce((box, part) => box.expandByObject(part), new Box3());
    const inside = bounds
      .expandByVector(bounds.getSize(new Vector3()).multiplyScalar(-0.25))
      .clampPoint(leverArm, new Vector3())
      .projectOnVector(along);
    const ray = new Raycaster(inside.clone().add(outwards), outwards.clone().negate());
    sensor.removeFromParent().position.copy(ray.intersectObjects(skin)[0]?.point ?? inside);
    sensor.up.copy(along);
    sensor.lookAt(outwards.add(sensor.position));
    this.bones[bone].add(sensor);
  }
}
