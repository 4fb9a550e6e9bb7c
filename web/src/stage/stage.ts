import { PerspectiveCamera, Scene, Spherical, Vector3, WebGLRenderer } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { CameraStatus, ImuStatus } from "../../generated/viplive/v1/status_pb";
import { drawer, pace } from "../pace";
import type { Figure } from "../skeleton";
import type { Avatar } from "./avatar";
import { Mannequin } from "./mannequin";
import { Frustum, Scenery } from "./scenery";

const followSeconds = 0.5;
const homeOffset = new Vector3(2.3, 1.05, 3.3);
const lookHeightMeters = 0.88;

/** Radians around, radians down from above, and the factor on the distance. */
const keyMoves: Record<string, [number, number, number]> = {
  ArrowLeft: [-0.15, 0, 1],
  ArrowRight: [0.15, 0, 1],
  ArrowUp: [0, -0.1, 1],
  ArrowDown: [0, 0.1, 1],
  "+": [0, 0, 0.88],
  "=": [0, 0, 0.88],
  "-": [0, 0, 1.14],
};

/** Figures are by subject id. */
export interface StageContent {
  chosenId: string;
  figures: Map<string, Figure>;
  ghosts: Map<string, Figure>;
  imus: ImuStatus[];
  cameras: CameraStatus[];
}

/** The 3D view. It draws only when something has changed. */
export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly scenery = new Scenery(this.scene);
  private readonly view = new PerspectiveCamera(36, 1, 0.1, 80);
  private readonly orbit: OrbitControls;
  private readonly mannequins = new Map<string, Mannequin>();
  private readonly ghosts = new Map<string, Mannequin>();
  private readonly frustums: Frustum[] = [];
  private readonly redraw = drawer(() => this.draw()).request;
  private content?: () => StageContent;
  private avatar: Avatar | undefined;
  private follows = true;
  private drawnAt = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
    private readonly colorOf: (id: string) => string,
  ) {
    const hardware = context.getExtension("WEBGL_debug_renderer_info");
    pace.isSoftware = /swiftshader|llvmpipe|software/i.test(String(hardware && context.getParameter(hardware.UNMASKED_RENDERER_WEBGL)));
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.shadowMap.enabled = true;
    this.orbit = new OrbitControls(this.view, canvas);
    Object.assign(this.orbit, { minDistance: 1, maxDistance: 14, maxPolarAngle: 0.52 * Math.PI });
    this.orbit.addEventListener("change", this.redraw);
    canvas.addEventListener("keydown", (event) => this.moveByKey(event));
    new ResizeObserver(this.redraw).observe(canvas);
    this.resetView();
  }

  show(content: () => StageContent, follows: boolean): void {
    [this.content, this.follows] = [content, follows];
    this.redraw();
  }

  wear(avatar?: Avatar): void {
    this.avatar?.release();
    this.avatar = avatar;
    if (avatar) this.scene.add(avatar);
    this.redraw();
  }

  resetView(): void {
    this.orbit.target.setY(lookHeightMeters);
    this.view.position.copy(this.orbit.target).add(homeOffset);
    this.orbit.update();
  }

  private moveByKey(event: KeyboardEvent): void {
    const move = keyMoves[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const place = new Spherical().setFromVector3(this.view.position.clone().sub(this.orbit.target));
    place.set(place.radius * move[2], place.phi + move[1], place.theta + move[0]).makeSafe();
    this.view.position.setFromSpherical(place).add(this.orbit.target);
    this.orbit.update();
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!this.content || width * height === 0) return;
    const ratio = Math.min(devicePixelRatio, 2);
    if (this.canvas.width !== Math.floor(width * ratio) || this.canvas.height !== Math.floor(height * ratio)) {
      this.renderer.setDrawingBufferSize(width, height, ratio);
      this.view.aspect = width / height;
      this.view.updateProjectionMatrix();
    }

    const now = performance.now();
    this.arrange(this.content(), (now - this.drawnAt) / 1000);
    this.drawnAt = now;
    this.scenery.centerOn(this.orbit.target);
    this.renderer.render(this.scene, this.view);
  }

  private arrange({ chosenId, figures, ghosts, imus, cameras }: StageContent, elapsedSeconds: number): void {
    this.cast(this.mannequins, figures, imus, (id) => new Mannequin(this.colorOf(id)));
    this.cast(this.ghosts, ghosts, [], () => new Mannequin());
    const lead = figures.get(chosenId) ?? [...figures.values()][0];
    for (const [id, mannequin] of this.mannequins) mannequin.body.visible = !this.avatar || figures.get(id) !== lead;
    this.avatar?.show(lead, elapsedSeconds);

    for (const frustum of this.frustums) frustum.visible = false;
    cameras.forEach((camera, index) => {
      if (!this.frustums[index]) this.scene.add((this.frustums[index] = new Frustum()));
      this.frustums[index].show(camera);
    });

    if (this.follows && lead) {
      const gap = lead.bones.pelvis.position.clone().sub(this.orbit.target).setY(0);
      if (gap.length() > 0.02) this.redraw();
      gap.multiplyScalar(1 - Math.exp(-elapsedSeconds / followSeconds));
      this.orbit.target.add(gap);
      this.view.position.add(gap);
    }

    const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
    const cast = `${counted(figures.size, "figure")} and ${counted(ghosts.size, "ghost")}`;
    this.canvas.ariaLabel = `3D stage with ${cast}. Arrow keys orbit; plus and minus zoom.`;
  }

  private cast(actors: Map<string, Mannequin>, figures: Map<string, Figure>, imus: ImuStatus[], make: (id: string) => Mannequin): void {
    for (const [id, actor] of actors) {
      if (figures.has(id)) continue;
      actor.release();
      actors.delete(id);
    }
    for (const [id, figure] of figures) {
      const actor = actors.get(id) ?? make(id);
      if (!actors.has(id)) this.scene.add(actor);
      actors.set(id, actor);
      actor.show(
        figure,
        imus.filter((imu) => imu.subjectId === id),
      );
    }
  }
}
