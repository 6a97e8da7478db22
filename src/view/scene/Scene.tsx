import { segmentsOf } from '../../geometry/shapes';
import { scale, subtract, type Vec3 } from '../../geometry/vector';
import { regionLoops } from '../../scenario/outlines';
import type { DomainFrame } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import { allFractures } from '../../scenario/sets/generate';
import { usePage } from '../../state/page';
import { useViewOption } from '../../state/view';
import type { Picture } from '../../workers/protocol';
import { INK, PAGE_COLOURS } from '../colours';
import { looksLikeBarrier, visiblePiece } from '../outlines';
import type { Projection } from '../projection';
import type { Shading } from '../shading';
import {
  flatSurface,
  flowArrows,
  fractureSurface,
  pathSegments,
  slicePlanes,
  sliceSurface,
  wireframe,
} from '../surfaces';
import { FieldMesh } from './FieldMesh';
import { Hairlines, Lines } from './Lines';
import { useThree } from '@react-three/fiber';
import { memo, useLayoutEffect, useMemo } from 'react';

export interface Shown {
  scenario: Scenario;
  picture: Picture;
  shading: Shading;
}

/** The scene is in units of the domain's diagonal, around its centre, where single precision is enough. */
function CameraRig({ projection }: { projection: Projection }) {
  const camera = useThree((state) => state.camera);
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => {
    const { frame, focus, toward, up, width, height } = projection;
    const [x, y, z] = scale(subtract(focus, frame.centre), 1 / frame.diagonal);
    const [halfWidth, halfHeight] = [width, height].map((pixels) => pixels / 2 / projection.scale / frame.diagonal);
    Object.assign(camera, {
      manual: true,
      left: -halfWidth,
      right: halfWidth,
      top: halfHeight,
      bottom: -halfHeight,
      near: 0.2,
      far: 1.8,
    });
    camera.position.set(x + toward[0], y + toward[1], z + toward[2]);
    camera.up.set(...up);
    camera.lookAt(x, y, z);
    camera.updateProjectionMatrix();
    invalidate();
  }, [camera, invalidate, projection]);
  return null;
}

const loopSegments = (loops: Vec3[][]): Float32Array =>
  new Float32Array(loops.flatMap((loop) => segmentsOf(loop, true)).flat(2));

function Rock({ picture, shading }: Shown) {
  const slices = useViewOption('slices');
  const showsMesh = useViewOption('mesh');
  const colours = useViewOption('colours');
  const { rock, size } = picture;
  const surface = useMemo(
    () =>
      rock.dimension === 2
        ? flatSurface(rock, shading.rock)
        : sliceSurface(rock, shading.rock, slicePlanes(slices, size)),
    [rock, shading, slices, size],
  );
  const edges = useMemo(() => (showsMesh ? wireframe(surface) : null), [showsMesh, surface]);
  return (
    <>
      <FieldMesh
        surface={surface}
        colours={shading.colours ?? colours}
        contours={useViewOption('contours') ? shading.contours : null}
      />
      {edges && <Hairlines segments={edges} colour={INK.casing} opacity={0.4} />}
    </>
  );
}

function FractureSheets({ picture, shading, barriers }: Shown & { barriers: boolean }) {
  const showsMesh = useViewOption('mesh');
  const colours = useViewOption('colours');
  const surface = useMemo(() => fractureSurface(picture, shading.fractures, barriers), [picture, shading, barriers]);
  const edges = useMemo(() => (showsMesh ? wireframe(surface) : null), [showsMesh, surface]);
  const contours = useViewOption('contours') && !shading.isLogarithmic ? shading.contours : null;
  return (
    <>
      <FieldMesh
        surface={surface}
        colours={shading.colours ?? colours}
        contours={contours}
        isHatched={barriers}
        isFracture
        showsThrough={picture.rock.cells.length > 0}
      />
      {edges && <Hairlines segments={edges} colour={INK.casing} opacity={0.4} />}
    </>
  );
}

function Block({ frame, ...shown }: Shown & { frame: DomainFrame }) {
  const { scenario, picture } = shown;
  const theme = usePage((state) => state.theme);
  const isCrowded = allFractures(scenario).length > 30;
  const arrows = useMemo(() => (isCrowded ? null : flowArrows(picture)), [picture, isCrowded]);
  const [box, conductors, barriers] = useMemo(() => {
    const rims = (wanted: boolean) =>
      allFractures(scenario).flatMap((fracture) => {
        const piece =
          fracture.hidden || looksLikeBarrier(fracture, scenario) !== wanted ? null : visiblePiece(fracture, frame);
        return piece ? [piece.corners] : [];
      });
    return [regionLoops({ shape: 'box', min: [0, 0, 0], max: frame.size }), rims(false), rims(true)].map(loopSegments);
  }, [scenario, frame]);
  return (
    <>
      <FractureSheets {...shown} barriers={false} />
      <FractureSheets {...shown} barriers />
      <Lines segments={box} colour={PAGE_COLOURS[theme].line} width={1.25} />
      {isCrowded ? (
        <Hairlines segments={conductors} colour={INK.barrier} opacity={0.55} />
      ) : (
        <Lines segments={conductors} colour={INK.conductor} width={3} />
      )}
      <Lines segments={barriers} colour={INK.barrier} width={isCrowded ? 1.5 : 3} />
      {!isCrowded && <Hairlines segments={conductors} colour={INK.conductor} seenThrough />}
      {arrows && <Lines segments={arrows} colour={INK.casing} width={2} />}
    </>
  );
}

function Streamlines({ paths, colour, width }: { paths: Float64Array[]; colour: string; width: number }) {
  return <Lines segments={useMemo(() => pathSegments(paths), [paths])} colour={colour} width={width} />;
}

const Contents = memo(function Contents({
  frame,
  released,
  ...shown
}: Shown & { frame: DomainFrame; released: Float64Array[] }) {
  const showsStreamlines = useViewOption('streamlines');
  const theme = usePage((state) => state.theme);
  const { picture } = shown;
  const isSolid = picture.rock.dimension === 3;
  return (
    <group scale={1 / frame.diagonal} position={scale(subtract(picture.origin, frame.centre), 1 / frame.diagonal)}>
      <Rock {...shown} />
      {isSolid && <Block {...shown} frame={frame} />}
      {showsStreamlines && (
        <Streamlines paths={picture.paths} colour={isSolid ? PAGE_COLOURS[theme].faint : '#e8f1f8'} width={1.1} />
      )}
      <Streamlines paths={released} colour="#ff4fa3" width={2.5} />
    </group>
  );
});

export function Scene({
  projection,
  shown,
  released,
}: {
  projection: Projection;
  shown: Shown | null;
  released: Float64Array[];
}) {
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => invalidate());
  return (
    <>
      <CameraRig projection={projection} />
      {shown && <Contents {...shown} frame={projection.frame} released={released} />}
    </>
  );
}
