const [shortestMeters, tallestMeters] = [0.7, 2.5];
const inchMeters = 0.0254;

function toMeters(text: string): number {
  const [, feet, inches = "0"] = /^(\d)\s*(?:'|’|′|ft|feet)\s*(\d+(?:\.\d+)?)?\s*(?:"|”|″|''|in)?$/.exec(text) ?? [];
  if (feet) return (12 * Number(feet) + Number(inches)) * inchMeters;
  const [, digits, unit] = /^(\d+(?:\.\d+)?)\s*(m|cm|in|")?$/.exec(text) ?? [];
  const number = Number(digits);

  // A bare 72 could be inches or centimetres, so it is taken for neither.
  if (unit === "cm" || (!unit && number >= 100)) return number / 100;
  return unit === "in" || unit === '"' ? number * inchMeters : number;
}

/** In metres, from "175", "1,75 m" or "5'9". Undefined if it is no person's height. */
export function parseHeight(typed: string): number | undefined {
  const meters = Math.round(1000 * toMeters(typed.trim().toLowerCase().replace(",", "."))) / 1000;
  return meters >= shortestMeters && meters <= tallestMeters ? meters : undefined;
}

export function describeHeight(meters: number): string {
  const inches = Math.round(meters / inchMeters);
  return `${meters.toFixed(2)} m, or ${Math.floor(inches / 12)} ft ${inches % 12} in`;
}
