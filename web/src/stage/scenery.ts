import {
  BoxGeometry,
  BufferGeometry,
  CanvasTexture,
  Color,
  DirectionalLight,
  Fog,
  Group,
  HemisphereLight,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshLambertMaterial,
  PlaneGeometry,
  RepeatWrapping,
  type Scene,
  SRGBColorSpace,
  Vector3,
} from "three";
import type { CameraStatus } from "../../generated/viplive/v1/status_pb";
import { toQuaternion, toVector } from "../skeleton";

const backdrop = new Color("#1a202b");
const floorMeters = 60;
const frustumMeters = 0.45;

/** Squares of one metre. */
function floorPaint(): MeshLambertMaterial {
  const tile = Object.assign(document.createElement("canvas"), { width: 256, height: 256 });
  const pen = tile.getContext("2d");
  if (pen) {
    Object.assign(pen, { fillStyle: "#39414f", strokeStyle: "#566176", lineWidth: 3 });
    pen.fillRect(0, 0, tile.width, tile.height);
    pen.strokeRect(0, 0, tile.width, tile.height);
  }
  const map = Object.assign(new CanvasTexture(tile), {
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    colorSpace: SRGBColorSpace,
    anisotropy: 4,
  });
  map.repeat.setScalar(floorMeters);
  return new MeshLambertMaterial({ map });
}

/** The floor and the lights. They go along with the view, so that nobody walks off the edge or loses their shadow. */
export class Scenery {
  private readonly floor = new Mesh(new PlaneGeometry(floorMeters, floorMeters).rotateX(-Math.PI / 2), floorPaint());
  private readonly sun = new DirectionalLight("#fff6ea", 2.1);

  constructor(scene: Scene) {
    scene.background = backdrop;
    scene.fog = new Fog(backdrop, 8, 22);
    this.floor.receiveShadow = this.sun.castShadow = true;
    this.sun.shadow.mapSize.set(1024, 1024);
    this.sun.shadow.radius = 3;
    Object.assign(this.sun.shadow.camera, { left: -4, right: 4, top: 4, bottom: -4, far: 20 });
    const rim = new DirectionalLight("#c4d6ff", 0.7);
    rim.position.set(5, 1, -2);
    scene.add(this.floor, this.sun, this.sun.target, rim, new HemisphereLight("#dfe8ff", "#566070", 1));
  }

  centerOn(point: Vector3): void {
    this.floor.position.copy(point).setY(0).round();
    this.sun.target.position.copy(this.floor.position);
    this.sun.position.set(-3, 6, 4.5).add(this.floor.position);
  }
}

/** A located camera, with the edges of its view and a mark on the picture's top. */
export class Frustum extends Group {
  private readonly edges = new LineSegments(new BufferGeometry(), new LineBasicMaterial({ color: "#b9c6dc" }));

  constructor() {
    super();
    this.edges.frustumCulled = false;
    this.add(this.edges, new Mesh(new BoxGeometry(0.12, 0.08, 0.1).translate(0, 0, -0.05), new MeshLambertMaterial({ color: "#b9c6dc" })));
  }

  show({ calibration, widthPixels, heightPixels }: CameraStatus): void {
    this.visible = calibration !== undefined;
    if (!calibration) return;
    this.position.copy(toVector(calibration.position));
    this.quaternion.copy(toQuaternion(calibration.rotation));
    const at = (across: number, down: number) =>
      new Vector3(
        (across * widthPixels - calibration.centerXPixels) / calibration.focalXPixels,
        (down * heightPixels - calibration.centerYPixels) / calibration.focalYPixels,
        1,
      ).multiplyScalar(frustumMeters);
    const corners = [at(0, 0), at(1, 0), at(1, 1), at(0, 1)];
    const sides = corners.flatMap((corner, index) => [new Vector3(), corner, corner, corners[(index + 1) % 4] ?? corner]);
    this.edges.geometry.setFromPoints([...sides, at(0.4, 0), at(0.5, -0.15), at(0.5, -0.15), at(0.6, 0)]);
  }
}
