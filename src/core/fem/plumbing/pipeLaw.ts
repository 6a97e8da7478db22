// Flow in a full pipe: Hagen-Poiseuille's while it is laminar, and Darcy-Weisbach's with Colebrook and White's friction
// once it is turbulent. Between the two, the gradient is a power of the flow, so that it never jumps.
import { GRAVITY, KINEMATIC_VISCOSITY } from '../../../scenario/defaults';

export const LAMINAR_UP_TO = 2000;
const TURBULENT_FROM = 4000;

export class PipeLaw {
  /** Flow per unit gradient, while laminar. */
  readonly laminar: number;
  private readonly flowPerReynolds: number;

  /** Its flows are for one metre of a 2D model's thickness. */
  constructor(
    private readonly diameter: number,
    private readonly roughness: number,
    thickness: number,
  ) {
    this.laminar = (Math.PI * diameter ** 4 * GRAVITY) / (128 * KINEMATIC_VISCOSITY) / thickness;
    this.flowPerReynolds = (Math.PI * diameter * KINEMATIC_VISCOSITY) / 4 / thickness;
  }

  reynolds(flow: number): number {
    return Math.abs(flow) / this.flowPerReynolds;
  }

  private gradientAt(reynolds: number): number {
    const { diameter, roughness } = this;
    if (reynolds <= LAMINAR_UP_TO) return (reynolds * this.flowPerReynolds) / this.laminar;
    if (reynolds < TURBULENT_FROM) {
      const share = Math.log(reynolds / LAMINAR_UP_TO) / Math.log(TURBULENT_FROM / LAMINAR_UP_TO);
      return this.gradientAt(LAMINAR_UP_TO) ** (1 - share) * this.gradientAt(TURBULENT_FROM) ** share;
    }
    // One over the root of the friction factor. Each round gains about a digit.
    let root = 7;
    for (let round = 0; round < 14; round++)
      root = -2 * Math.log10(roughness / (3.7 * diameter) + (2.51 * root) / reynolds);
    return ((reynolds * KINEMATIC_VISCOSITY) / diameter / root) ** 2 / (2 * GRAVITY * diameter);
  }

  /** The law near this flow, on a length of pipe, as offset + conductance x drop. */
  tangent(flow: number, length: number): { conductance: number; offset: number } {
    const reynolds = this.reynolds(flow);
    if (reynolds <= LAMINAR_UP_TO) return { conductance: this.laminar / length, offset: 0 };
    const gradient = this.gradientAt(reynolds);
    const power = Math.log(this.gradientAt(reynolds * (1 + 1e-5)) / gradient) / Math.log1p(1e-5);
    return { conductance: Math.abs(flow) / (power * gradient * length), offset: flow * (1 - 1 / power) };
  }

  /** The flow that a gradient drives. */
  flowAt(gradient: number): number {
    const { diameter, roughness } = this;
    const [low, high] = [this.gradientAt(LAMINAR_UP_TO), this.gradientAt(TURBULENT_FROM)];
    const size = Math.abs(gradient);
    if (size <= low) return this.laminar * gradient;
    const scaled = (Math.sqrt(2 * GRAVITY * diameter * size) * diameter) / KINEMATIC_VISCOSITY;
    const reynolds =
      size < high
        ? LAMINAR_UP_TO * (TURBULENT_FROM / LAMINAR_UP_TO) ** (Math.log(size / low) / Math.log(high / low))
        : -2 * scaled * Math.log10(roughness / (3.7 * diameter) + 2.51 / scaled);
    return Math.sign(gradient) * this.flowPerReynolds * reynolds;
  }
}
