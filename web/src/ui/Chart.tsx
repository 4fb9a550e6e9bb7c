import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { keepDrawn } from "../pace";

const intervalMilliseconds = 30;

export interface Curve {
  color: string;
  isDashed?: boolean;
}

export interface ChartContent {
  /** Seconds, and then the values of each curve. */
  data: [number[], ...(number | null)[][]];
  rangeSeconds: [number, number];
  cursorSeconds?: number;
}

interface Props {
  description: string;
  unit: string;
  curves: Curve[];

  /** Reads the signals whose change calls for drawing again. */
  watch: () => unknown;
  read: () => ChartContent;
}

function drawCursor(plot: uPlot, seconds?: number): void {
  if (seconds === undefined) return;
  plot.ctx.fillStyle = "#ffffff";
  plot.ctx.fillRect(plot.valToPos(seconds, "x", true), plot.bbox.top, devicePixelRatio, plot.bbox.height);
}

/** It keeps the props that it was made with. Give it another key for other curves. */
export function Chart({ description, unit, curves, watch, read }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current;
    if (!element) return;
    let content = read();
    const axis = (suffix: string): uPlot.Axis => ({
      stroke: "#8f9aac",
      font: "11px Inter, system-ui",
      grid: { stroke: "#232a36", width: 1 },
      ticks: { show: false },
      gap: 4,
      values: (_, ticks) => ticks.map((tick) => `${tick}${suffix}`),
    });
    const plot = new uPlot(
      {
        width: element.clientWidth,
        height: element.clientHeight,
        legend: { show: false },
        cursor: { show: false },
        padding: [8, 12, 0, 0],
        scales: {
          x: { time: false, range: () => content.rangeSeconds },
          y: { range: (_, low, high) => uPlot.rangeNum(Math.min(low, 0), Math.max(high, 10), 0.1, true) },
        },
        axes: [
          { ...axis(" s"), size: 22 },
          { ...axis(unit), size: 50, space: 24 },
        ],
        series: [
          {},
          ...curves.map(({ color, isDashed }) => ({
            stroke: color,
            width: isDashed ? 1 : 1.75,
            dash: isDashed ? [4, 3] : [],
            points: { show: false },
          })),
        ],
        hooks: { draw: [(drawn) => drawCursor(drawn, content.cursorSeconds)] },
      },
      content.data,
      element,
    );
    const stop = keepDrawn(
      element,
      watch,
      () => {
        const { clientWidth: width, clientHeight: height } = element;
        if (width !== plot.width || height !== plot.height) plot.setSize({ width, height });
        plot.setData((content = read()).data);
      },
      intervalMilliseconds,
    );
    return () => {
      stop();
      plot.destroy();
    };
  }, []);
  return <div ref={holder} class="chart" role="img" aria-label={description} />;
}
