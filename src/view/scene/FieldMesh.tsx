import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useMemo } from 'react';
import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DataTexture,
  DoubleSide,
  GreaterDepth,
  LessEqualDepth,
  LinearFilter,
  ShaderMaterial,
  SRGBColorSpace,
} from 'three';
import { type ColourMap, colourStops, INK } from '../colours';
import { CONTOUR_STROKE } from '../flat/netLines';
import { NO_VALUE } from '../../io/isolines';
import type { Surface } from '../surfaces';
import { CASED_LINE, casedLineUniforms, shaderColour } from './casedLine';
import { setUniforms, useDisposed } from './resources';

const vertexShader = `
  attribute float value, pressure;
  varying float share, wetness, missing;
  varying vec3 place;
  void main() {
    share = value;
    missing = step(value, ${NO_VALUE / 2}.0);
    wetness = pressure;
    place = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(place, 1.0);
  }`;

const fragmentShader = `
  ${CASED_LINE}
  uniform sampler2D colours;
  uniform vec2 contours;
  uniform vec3 dry, noValue;
  uniform float inked, opacity, hatching, lighting;
  varying float share, wetness, missing;
  varying vec3 place;
  const vec3 LIGHT = vec3(-0.45, 0.65, 0.61);
  void main() {
    vec3 colour = texture2D(colours, vec2(mix(0.5, 255.5, clamp(share, 0.0, 1.0)) / 256.0, 0.5)).rgb;
    float alpha = opacity;
    if (contours.y > 0.0) {
      float level = (share - contours.x) / contours.y;
      float perPixel = length(vec2(dFdx(level), dFdy(level))) * pixelRatio;
      float nearest = floor(level + 0.5);
      float pixels = abs(level - nearest) / max(perPixel, 1e-9);
      // No contour is drawn where the field is level to within rounding, or so steep that contours would merge.
      float strength = step(2e-5, perPixel) * (1.0 - smoothstep(0.25, 0.5, perPixel));
      if (inked < 0.0) {
        float line = strength * (1.0 - smoothstep(0.3, 1.0, pixels));
        colour = mix(colour, dot(colour, vec3(0.3, 0.6, 0.1)) > 0.22 ? colour * 0.4 : colour + 0.45, 0.7 * line);
      } else if (nearest >= 0.0 && nearest < inked) {
        vec4 line = strength * casedLine(pixels);
        // A contour stays opaque where the colours let a picture show through.
        alpha = line.a + (1.0 - line.a) * opacity;
        colour = (line.rgb + (1.0 - line.a) * opacity * colour) / max(alpha, 1e-6);
      }
    }
    // A triangle has no value anywhere if one of its corners has none.
    if (missing > 0.0) colour = noValue;
    if (wetness < 0.0) colour = dry;
    float stripe = step(0.62, fract((gl_FragCoord.x + gl_FragCoord.y) / (9.0 * pixelRatio)));
    colour = mix(colour, vec3(0.08, 0.09, 0.12), hatching * mix(0.15, 0.6, stripe));
    // The light comes from the upper left, and fades with distance. What faces the viewer has the colour bar's own colour.
    vec3 normal = normalize(cross(dFdx(place), dFdy(place)));
    normal *= normal.z < 0.0 ? -1.0 : 1.0;
    float light = 0.55 * (dot(normal, LIGHT) - LIGHT.z) + 1.5 * (place.z + 1.0) * (1.0 - normal.z);
    colour = light > 0.0 ? mix(colour, vec3(1.0), lighting * min(0.7 * light, 0.3)) : colour * (1.0 + lighting * max(light, -0.4));
    gl_FragColor = vec4(colour, alpha);
  }`;

function colourTexture(map: ColourMap): DataTexture {
  const bytes = colourStops(map, 256).flatMap((stop) => {
    const hex = new Color(stop).getHex(SRGBColorSpace);
    return [hex >> 16, (hex >> 8) & 255, hex & 255, 255];
  });
  return Object.assign(new DataTexture(Uint8Array.from(bytes), 256, 1), {
    magFilter: LinearFilter,
    minFilter: LinearFilter,
    needsUpdate: true,
  });
}

interface Props {
  surface: Surface;
  colours: ColourMap;
  /** These are the first contour and the step between contours. */
  contours: [number, number] | null;
  /** In 2D this many contours are drawn, in ink. Otherwise all are drawn, as a shade of the colour beneath. */
  inked?: number;
  isHatched?: boolean;
  /** Fractures are shaded fully, to show their tilt, and slices only enough to tell them apart. */
  isFracture?: boolean;
  showsThrough?: boolean;
  /** A surface that is less than opaque hides nothing behind it. */
  opacity?: number;
}

function useFieldMaterial(
  { colours, contours, inked = -1, isHatched, isFracture, opacity = 1 }: Props,
  isGhost: boolean,
): ShaderMaterial {
  const pixelRatio = useThree((state) => state.viewport.dpr);
  const invalidate = useThree((state) => state.invalidate);
  const texture = useDisposed(useMemo(() => colourTexture(colours), [colours]));
  const material = useDisposed(
    useMemo(() => {
      const depth = isGhost
        ? { transparent: true, depthWrite: false, depthFunc: GreaterDepth }
        : { depthFunc: LessEqualDepth, transparent: opacity < 1, depthWrite: opacity === 1 };
      return new ShaderMaterial({
        vertexShader,
        fragmentShader,
        side: DoubleSide,
        polygonOffset: true,
        polygonOffsetFactor: isFracture ? 1 : 2,
        polygonOffsetUnits: isFracture ? 1 : 8,
        ...depth,
      });
    }, [isGhost, isFracture, opacity]),
  );
  useLayoutEffect(() => {
    setUniforms(material, {
      ...casedLineUniforms(CONTOUR_STROKE, pixelRatio),
      colours: texture,
      inked,
      contours: contours ?? [0, 0],
      opacity: isGhost ? 0.45 : opacity,
      dry: shaderColour(INK.dry),
      noValue: shaderColour(INK.noValue),
      hatching: Number(isHatched ?? 0),
      lighting: isFracture ? 1 : 0.2,
    });
    invalidate();
  });
  return material;
}

export function FieldMesh(props: Props) {
  const { surface, showsThrough } = props;
  const geometry = useDisposed(
    useMemo(() => {
      const made = new BufferGeometry();
      made.setAttribute('position', new BufferAttribute(surface.positions, 3));
      made.setAttribute('value', new BufferAttribute(surface.values, 1));
      made.setAttribute(
        'pressure',
        new BufferAttribute(surface.pressures ?? new Float32Array(surface.values.length), 1),
      );
      return made.setIndex(surface.indices ? new BufferAttribute(surface.indices, 1) : null);
    }, [surface]),
  );
  const solid = useFieldMaterial(props, false);
  const ghost = useFieldMaterial(props, true);
  return (
    <>
      <mesh geometry={geometry} material={solid} frustumCulled={false} />
      {showsThrough && <mesh geometry={geometry} material={ghost} frustumCulled={false} />}
    </>
  );
}
