/** A small file in each format. The flat ones start with the trace (0, 1) to (10.5, 4). */
export const FILES = {
  segments: 'name,x1,y1,x2,y2,aperture (mm)\nSüd,0,1,10.5,4,0.25\nNord,2,8,7,0,1.5\n',
  discs: 'x,y,z,radius,dip,dip direction,aperture\n5,5,5,4.5,30,120,0.001\n7,4,5,3,85,10,0.002\n',
  porePySegments: '# FID,START_X,START_Y,END_X,END_Y\n0,0,1,10.5,4\n1,2,8,7,0\n',
  porePyPolylines: 'FID,PT_X,PT_Y\n0.0e+00,0,1\n0.0e+00,10.5,4\n1,2,8\n1,7,0\n1,9,0.5\n',
  porePyPolygons: '0,0,0,1,1,1\n# a plane\n0,0,0.5,1,0,0.5,1,1,0.5,0,1,0.5\n0.5,0,0,0.5,1,0,0.5,1,1\n',
  porePyEllipses: '5,5,5,4,2,0,90,30\n6,5,4,3,2.5,45,10,80\n',
  fracPaq: '0\t1\t10.5\t4\t\t\n2\t8\t7\t0\t9\t0.5\n',
  geoJson: JSON.stringify({
    type: 'FeatureCollection',
    crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3067' } },
    features: [
      {
        type: 'Feature',
        geometry: { type: 'MultiLineString', coordinates: JSON.parse('[[[0,1],[10.5,4]],[[2,8],[7,0]]]') },
      },
    ],
  }),
  fracMan: `BEGIN FORMAT
Scale = 100.0
No_Fractures = 2
END FORMAT
BEGIN PROPERTIES
Prop1 = (Real*4) "Aperture"
Prop2 = (Real*4) "Transmissivity"
END PROPERTIES
BEGIN FRACTURE
1 3 1 0.002 1.0D-06
1 0 0 0
2 4 0 1
3 0 4 2
0 0 0 1
2 3 1 0.001 3e-7
1 1 1 -1
2 1 2 3
3 3 1 3
0 0 0 1
END FRACTURE
`,
  strikes:
    'name,x,y,z,diameter,strike,dip,remark\nWest,5,5,5,9,30,30,stained with iron\nEast,7,4,5,6,280,85,seen in two cores\n',
  wkt: 'WKT,name,aperture_mm\n"LINESTRING (0 1, 10.5 4)",Süd,0.25\n"LINESTRING Z (2 8 1, 7 0 1)",Nord,\n',
  gocad:
    'GOCAD TSurf 1\nHEADER {\nname: West\n}\nTFACE\nVRTX 1 0 0 0\nVRTX 2 4 0 1\nPVRTX 3 0 4 2 7.5\nVRTX 4 4 4 2\nTRGL 1 2 3\nATOM 5 3\nTRGL 2 4 5\nEND\n',
  obj: 'o West\nv 0 0 0\nv 4 0 1\nv 0 4 2\nv 4 4 2\nvn 0 0 1\nf 1//1 2//1 3//1\nf -3 -1 -2\n',
  stl: `solid West\n${['0 0 0,4 0 1,0 4 2', '4 0 1,4 4 2,0 4 2'].map((corners) => `facet normal 0 0 1\nouter loop\nvertex ${corners.replaceAll(',', '\nvertex ')}\nendloop\nendfacet\n`).join('')}endsolid\n`,
  dfnWorks: 'nPolygons: 2\n3 {0, 0, 0} {4, 0, 1} {0, 4, 2}\n3 {1, 1, -1} {1, 2, 3} {3, 1, 3}\n',
};

export const SVG = `<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
  <defs><path d="M0 0L1 1"/></defs>
  <rect width="100" height="100"/>
  <g transform="translate(10 20)"><line x1="0" y1="0" x2="30" y2="5" transform="scale(2)"/></g>
  <polyline points="0,50 20,60 40,55"/>
  <path d="m5 5h10v10M50 50l10 0"/>
  <g style="display:none"><line x2="9" y2="9"/></g>
</svg>`;

export const ORIENTATIONS = `dip,dip direction\n${[0, 3, -2, 5, -4, 1].flatMap((turn, k) => [`${30 + k},${120 + turn}`, `${80 - k},${15 + turn}`]).join('\n')}\n`;
