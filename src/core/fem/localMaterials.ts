// A fracture whose aperture varies has a material of its own on each facet. The unknowns stay those of its mean aperture, so that
// they are the same on every mesh. The bounds count any resistance that this leaves out.
import { boxContains, distanceToPiece, type Piece } from '../../geometry/piece';
import { Simplex } from '../../geometry/simplex';
import type { Vec3 } from '../../geometry/vector';
import { cubicLaw } from '../../scenario/defaults';
import type { FacetMesh } from '../mesh/ridges';
import { facetCorner } from '../mesh/slots';
import type { ApertureField, Model, ModelFracture } from '../model/model';
import { ElementMean, facetRule } from './elementMeans';
import { centroidRule, type QuadraturePoint } from './quadrature';
import { type Material, type LocalProperties, withProperties } from './material';

/** Gives the transmissivity that a fracture has where its aperture is this. */
export const transmissivityAt = ({ isOpen, along }: ModelFracture, aperture: number): number =>
  aperture * (isOpen ? cubicLaw(aperture) : along);

class FacetSampler {
  private readonly transmissivity: ElementMean;
  readonly shape: Simplex;
  /** This is the largest ratio of Wiener's bounds among the fractures sampled on this facet. */
  wienerRatio = 1;

  constructor(private readonly model: Model) {
    this.shape = new Simplex(model.dimension);
    this.transmissivity = new ElementMean(this.shape);
  }

  /** Gives the normal of the fracture's piece that the facet lies on. The facet's own is less exact. */
  private normalOf({ pieces }: ModelFracture): Vec3 {
    if (pieces.length === 1) return pieces[0].normal;
    const middle = this.shape.pointAt(centroidRule(this.shape.count)[0].at);
    const gapTo = (piece: Piece) =>
      boxContains(piece, middle, 10 * this.model.tolerance) ? distanceToPiece(piece, middle) : Infinity;
    return pieces.reduce((nearest, piece) => (gapTo(piece) < gapTo(nearest) ? piece : nearest)).normal;
  }

  of(fracture: ModelFracture): LocalProperties {
    const { apertureField: field, isOpen } = fracture;
    const { shape, transmissivity } = this;
    if (!field) return fracture;
    if (field.isUniformOnPieces) return this.sampled(fracture, field, centroidRule(shape.count));
    const usual = this.sampled(fracture, field, facetRule(shape, field.variation));
    const finer = transmissivity.finerRule(field.variation, isOpen ? 3 : 1);
    const local = finer ? this.sampled(fracture, field, finer) : usual;
    this.wienerRatio = Math.max(this.wienerRatio, transmissivity.wienerRatio);
    return local;
  }

  /** Gives the mean aperture on the facet, with the conductivities that give its effective flows along and across. */
  private sampled(fracture: ModelFracture, field: ApertureField, rule: QuadraturePoint[]): LocalProperties {
    const { isOpenAcross } = fracture;
    const { shape, transmissivity } = this;
    const normal = this.normalOf(fracture);
    let aperture = 0;
    let leakance = 0;
    transmissivity.clear();
    for (const { at, weight } of rule) {
      const local = field.at(shape.pointAt(at), normal);
      aperture += weight * local;
      leakance += (weight * (isOpenAcross ? cubicLaw(local) : fracture.across)) / local;
      transmissivity.add(weight, transmissivityAt(fracture, local));
    }
    return { aperture, along: transmissivity.effective / aperture, across: leakance * aperture };
  }
}

export function localMaterials(model: Model, mesh: Pick<FacetMesh, 'points' | 'corners'>, materials: Material[]) {
  if (!model.fractures.some(({ apertureField }) => apertureField)) return materials;
  const sampler = new FacetSampler(model);
  return materials.map((material, facet) => {
    if (!material.fractures.some(({ apertureField }) => apertureField)) return material;
    sampler.shape.moveTo(mesh.points, mesh.corners, facetCorner(facet));
    sampler.wienerRatio = 1;
    const own = material.fractures.map((fracture) => sampler.of(fracture));
    return withProperties(material, own, sampler.wienerRatio);
  });
}
